"""Derivatives for the models that are not worth differentiating by hand.

The complex step, f'(x) = Im f(x + ih)/h, is exact to rounding. It needs a function that takes complex
parameters along the last axis, for many points at once, and that uses no abs, min or max on them.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from estimators.result import Floats

Numbers = NDArray[Any]
Smooth = Callable[[Numbers], Numbers]

_STEP = 1e-5


def jacobian(function: Smooth, at: Floats) -> Floats:
    """The derivative by each parameter, along the last axis."""
    return np.asarray(np.moveaxis(function(at + 1e-30j * np.eye(at.size)).imag * 1e30, 0, -1))


def with_derivatives(function: Smooth) -> Callable[[Floats], tuple[Any, Floats, Floats]]:
    """`function` as an objective or a model: its value, and its first and second derivatives."""

    def differentiated(at: Floats) -> tuple[Any, Floats, Floats]:
        size = at.size
        centres = at + _STEP * np.vstack([np.zeros(size), np.eye(size), -np.eye(size)])
        values = function((centres[:, None, :] + 1e-30j * np.eye(size)).reshape(-1, size))
        slopes = np.moveaxis(values.imag.reshape(2 * size + 1, size, *values.shape[1:]) * 1e30, (0, 1), (-2, -1))
        second = (slopes[..., 1 : size + 1, :] - slopes[..., size + 1 :, :]) / (2 * _STEP)
        return values[0].real, slopes[..., 0, :], (second + np.swapaxes(second, -1, -2)) / 2

    return differentiated
