"""The selection ogive that a length-converted catch curve implies.

Below the falling limb, the gear's selection is the share of the line's fish that were caught. It is taken as logistic:

    logit(share) = a + b · length

That is fitted by least squares, taking the catch curve's line as exact.
"""

import math

import numpy as np
from scipy import special

from estimators.numerics.intervals import critical_value, symmetric
from estimators.numerics.least_squares import Regression, fit_linear
from estimators.result import Estimate, Flags, Floats

_LOGITS = {"l50": 0.0, "l75": math.log(3), "l95": math.log(19)}


def ogive(middle: Floats, share: Floats, rising: Flags, confidence: float) -> tuple[dict[str, Estimate], Floats]:
    """l50, l75 and l95, and the selection in each class. If no rising curve can be fitted, only the shares."""
    rows = rising & (share < 1)
    if rows.sum() >= 3:
        line = fit_linear(np.column_stack([np.ones(rows.sum()), middle[rows]]), special.logit(share[rows]))
        a, b = line.parameters
        if b > 0:
            estimates = {name: _length_at(logit, line, confidence) for name, logit in _LOGITS.items()}
            return estimates, special.expit(a + b * middle)
    return {}, np.where(rising, np.minimum(share, 1), np.nan)


def _length_at(logit: float, line: Regression, confidence: float) -> Estimate:
    a, b = line.parameters
    length = (logit - a) / b
    slopes = np.array([1, length]) / b  # minus its derivatives by a and b
    se = np.sqrt(slopes @ line.covariance @ slopes)
    return symmetric(length, se, critical_value(confidence, line.df) * se, "as length")
