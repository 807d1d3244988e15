"""Confidence limits. An unknown standard error is NaN, and gives an estimate without limits."""

import math

import numpy as np
from scipy import special

from estimators.result import Estimate


def critical_value(confidence: float, df: float = math.inf) -> float:
    """The two-sided quantile of Student's t; of the normal distribution when `df` is infinite."""
    tail = (1 - confidence) / 2
    return -float(special.ndtri(tail) if math.isinf(df) else special.stdtrit(df, tail))


def symmetric(value: float, se: float, margin: float, unit: str | None) -> Estimate:
    """Limits at value ± margin."""
    return Estimate(value, se, value - margin, value + margin, unit)


def multiplicative(value: float, se: float, log_margin: float, unit: str | None) -> Estimate:
    """Limits at value · exp(± log_margin), for a quantity that is positive and skewed."""
    return Estimate(value, se, value * np.exp(-log_margin), value * np.exp(log_margin), unit)
