"""The exponential distribution cut off at 1. Its rate may be of either sign, or 0."""

import numpy as np
from scipy import optimize


def mean(rate: float) -> float:
    return 0.5 - rate / 12 if abs(rate) < 1e-3 else float(1 / rate - 1 / np.expm1(rate))


def variance(rate: float) -> float:
    return 1 / 12 - rate**2 / 240 if abs(rate) < 1e-2 else float(1 / rate**2 - 1 / (2 * np.sinh(rate / 2)) ** 2)


def rate(observed_mean: float) -> float:
    """For a mean between 0 and 1."""
    share = min(max(observed_mean, 1e-15), 1 - 1e-15)
    return float(optimize.brentq(lambda r: mean(r) - share, -2 / (1 - share), 2 / share, xtol=1e-14, maxiter=500))
