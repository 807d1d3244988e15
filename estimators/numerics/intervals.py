"""Confidence limits. An unknown standard error is NaN, and gives an estimate without limits."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from scipy import special

from estimators.result import Estimate, Floats


@lru_cache(maxsize=1024)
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


def band(fitted: Floats, margin: Floats, *, log: bool) -> dict[str, Floats]:
    """A fitted curve with its pointwise limits, as a table's columns. With `log`, the margin is that of ln(fitted)."""
    lower, upper = (fitted * np.exp(-margin), fitted * np.exp(margin)) if log else (fitted - margin, fitted + margin)
    return {"fitted": fitted, "lower": lower, "upper": upper}


def envelope(curve: Callable[[float], Floats], rate: Estimate) -> dict[str, Floats]:
    """The same for a curve with one parameter: the range that it sweeps over that parameter's interval."""
    value, lower, upper = np.array([rate.value, rate.lower, rate.upper], dtype=float)
    swept = np.array([curve(each) for each in (value, *(lower + (upper - lower) * part / 4 for part in range(5)))])
    return {"fitted": swept[0], "lower": swept.min(axis=0), "upper": swept.max(axis=0)}


def propagated(slopes: Floats, covariance: Floats) -> Floats:
    """The standard error of each quantity whose derivatives by the parameters are a row of `slopes`."""
    return np.asarray(np.sqrt(np.maximum(((slopes @ covariance) * slopes).sum(axis=-1), 0)))
