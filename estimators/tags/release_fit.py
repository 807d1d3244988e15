"""The maximum of a model of releases, where rates may lie on a boundary or not be told apart.

Newton's method runs on the rates themselves, since on the logit scale a boundary is infinitely far away. A rate that
presses on its boundary is held there, and a step that loses is damped (Levenberg and Marquardt).
"""

from dataclasses import dataclass

import numpy as np

from estimators.numerics.maximise import no_convergence
from estimators.result import Flags, Floats
from estimators.tags.releases import EDGE, Model

_STEPS = 400
_DAMPINGS = (1e-9, *np.logspace(-4, 8, 13))
_FLAT = 1e-7  # a scaled curvature or slope that is taken as none
_ON_A_RIDGE = 1e-4  # a rate's part in a flat direction


@dataclass(frozen=True)
class Fit:
    model: Model
    rates: Floats
    log_likelihood: float
    covariance: Floats  # with the rates on a boundary held there
    on_boundary: Flags
    confounded: Flags  # other values of these rates fit as well
    parameters: int  # how many the data can tell apart

    @property
    def aic(self) -> float:
        return 2 * self.parameters - 2 * self.log_likelihood

    @property
    def expected(self) -> Floats:
        return self.model.releases.released[:, None] * self.model.chances(self.rates)

    def value_and_se(self, at: int) -> tuple[float, float]:
        """NaN for what the data do not give."""
        if self.confounded[at]:
            return np.nan, np.nan
        if self.on_boundary[at]:
            return float(np.round(self.rates[at])), np.nan
        return self.rates[at], np.sqrt(self.covariance[at, at])


def fit_model(model: Model) -> Fit:
    peaks = [peak for start in model.starts if (peak := _climb(model, start)) is not None]
    if not peaks:
        raise no_convergence("Too few animals were seen again for so many rates. Add data, or make a rate constant.")
    rates = max(peaks, key=model.log_likelihood)
    on_boundary = (rates <= 10 * EDGE) | (rates >= model.ceilings - 10 * EDGE)
    covariance, flat = _covariance(model.derivatives(rates)[1], ~on_boundary)
    ridges = _ridges(model, rates)
    confounded = flat | (np.linalg.norm(ridges, axis=0) > _ON_A_RIDGE)
    parameters = rates.size - len(ridges)
    return Fit(model, rates, model.log_likelihood(rates), covariance, on_boundary & ~confounded, confounded, parameters)


def _climb(model: Model, rates: Floats) -> Floats | None:
    value = model.log_likelihood(rates)
    for _ in range(_STEPS):
        gradient, information = model.derivatives(rates)
        held = ((rates <= EDGE) & (gradient <= 0)) | ((rates >= model.ceilings) & (gradient >= 0))
        if not np.isfinite(value + information.sum()):
            return None
        curvatures, axes = _principal_axes(information, ~held)
        slopes, rounding = gradient @ axes, 1e-13 * (1 + abs(value))
        for damping in _DAMPINGS:
            step = axes @ (slopes / (np.abs(curvatures) + damping))
            trial = np.clip(rates + step, EDGE, model.ceilings)
            if (trial_value := model.log_likelihood(trial)) >= value - rounding:
                rates, value = trial, trial_value
                break
        if np.sum(slopes**2 / (np.abs(curvatures) + _FLAT)) < rounding:
            return rates
    return None


def _principal_axes(information: Floats, free: Flags) -> tuple[Floats, Floats]:
    """The curvatures of the free rates' information, scaled to a unit diagonal; and their directions, as columns."""
    scale = np.sqrt(np.maximum(np.abs(information.diagonal()[free]), 1e-2))
    curvatures, directions = np.linalg.eigh(information[np.ix_(free, free)] / np.outer(scale, scale))
    axes = np.zeros((free.size, scale.size))
    axes[free] = directions / scale[:, None]
    return curvatures, axes


def _covariance(information: Floats, free: Flags) -> tuple[Floats, Flags]:
    """The inverse of the information where it curves, and the rates along which it does not."""
    curvatures, axes = _principal_axes(information, free)
    curved = curvatures > _FLAT
    flat_axes = axes[:, ~curved] / np.linalg.norm(axes[:, ~curved], axis=0)
    covariance = (axes[:, curved] / curvatures[curved]) @ axes[:, curved].T
    return covariance, np.linalg.norm(flat_axes, axis=1) > _ON_A_RIDGE


def _ridges(model: Model, rates: Floats) -> Floats:
    """As rows, the directions in which the rates can move without changing any cell's chance."""
    slopes = (model.chances(rates)[..., None] * model.log_slopes(rates))[model.releases.possible]
    square = np.vstack([slopes, np.zeros((rates.size, rates.size))])
    _, sizes, directions = np.linalg.svd(square, full_matrices=False)
    return np.asarray(directions[sizes < _FLAT])
