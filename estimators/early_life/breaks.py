"""Estimating the ages at which the hazard changes, as Lo (1986) suggests, by profiling the fit over them.

The deviance has a corner at every observed age, so it is searched on a grid and not by derivatives.
"""

import math
from collections.abc import Callable, Sequence
from itertools import combinations

import numpy as np
from scipy import optimize

from estimators.arguments.checks import require
from estimators.numerics.intervals import critical_value
from estimators.result import Caution, Estimate, EstimationError, Floats, Result

MOST_BREAKS = 4
_GRID = {1: 80, 2: 30, 3: 15, 4: 12}


def profile_breaks(
    fit_at: Callable[[Sequence[float]], Result],
    ages: Floats,
    breaks: int,
    scale_of: Callable[[Result], tuple[float, float]],
    time_unit: str,
    confidence: float,
) -> Result:
    """The fit whose `deviance` is least, with the breaks as estimates and every interval widened for them.

    `scale_of` gives, for that fit, the variance that turns a difference in deviance into a t², and its df.
    """
    require(1 <= breaks <= MOST_BREAKS, f"estimate_breaks takes from 2 to {MOST_BREAKS + 1} hazards.")
    ages, tried = np.unique(ages), dict[tuple[float, ...], Result | None]()

    def deviance(at: Sequence[float] | Floats) -> float:
        key = tuple(map(float, at))
        if key not in tried:
            try:
                tried[key] = fit_at(key) if ages[1] <= key[0] and key[-1] <= ages[-2] else None
            except EstimationError:
                tried[key] = None
        fit = tried[key]
        return math.inf if fit is None or fit.diagnostics["deviance"] is None else float(fit.diagnostics["deviance"])

    grid = np.interp(np.linspace(1, ages.size - 2, _GRID[breaks]), np.arange(ages.size), ages)
    starts = sorted(combinations(np.unique(grid), breaks), key=deviance)[:3] if ages.size > 3 else []
    if not starts or math.isinf(deviance(starts[0])):
        raise EstimationError("too_few_ages", "No placing of the breaks leaves enough ages in every stanza to fit.")
    for start in starts:
        optimize.minimize(
            deviance, start, method="Nelder-Mead", options={"xatol": 1e-6 * np.ptp(ages), "fatol": math.inf}
        )
    least = min(map(deviance, list(tried)))
    ties = sorted(
        key for key in tried if deviance(key) <= least + 1e-12 * abs(least)
    )  # separate curves tie between ages
    best = min(ties, key=lambda key: np.abs(np.array(key) - (np.array(ties[0]) + ties[-1]) / 2).sum())
    fit = tried[best]
    assert fit is not None
    variance, df = scale_of(fit)
    t = critical_value(confidence, df)

    def excess(at: Sequence[float]) -> float:
        """Above 0 outside the confidence region."""
        return (deviance(at) - least) / max(variance, 1e-300) / t**2 - 1

    for axis in range(breaks if variance * t >= 0 else 0):  # sharpen each limit by bisection
        for side, end in ((min, ages[1]), (max, ages[-2])):
            inner = side((key for key in list(tried) if excess(key) <= 0), key=lambda key: key[axis])
            inside, outside = inner[axis], end
            for _ in range(14):
                trial = (inside + outside) / 2
                inside, outside = (
                    (trial, outside) if excess((*inner[:axis], trial, *inner[axis + 1 :])) <= 0 else (inside, trial)
                )

    # The fits at fixed breaks did not know that the breaks cost degrees of freedom.
    dearer = t * np.sqrt(1 + np.divide(breaks, df)) / critical_value(confidence, df + breaks)
    region = [
        (key, each, dearer * math.sqrt(min(1, -excess(key))))
        for key, each in tried.items()
        if each and excess(key) <= 0
    ]
    estimates, cautions = {name: _widened(name, fit, region) for name in fit.estimates}, list(fit.warnings)
    for axis, value in enumerate(best):
        low, high = (side((key[axis] for key, _, _ in region), default=math.nan) for side in (min, max))
        estimates[f"break{axis + 1}"] = Estimate(value, (high - low) / (2 * t), low, high, time_unit)
        if low <= grid[0] + 1e-3 * np.ptp(ages) or high >= grid[-1] - 1e-3 * np.ptp(ages):
            message = (
                f"The interval of break{axis + 1} runs to the end of the ages searched, so the data hardly place it."
            )
            cautions.append(Caution("break_not_bounded", message))
    profile = sorted(key for key in tried if math.isfinite(deviance(key)) and (breaks == 1 or excess(key) <= 1))
    table = {f"break{axis + 1}": [key[axis] for key in profile] for axis in range(breaks)}
    method = f"profile over the breaks, of: {fit.diagnostics['interval_method']}"
    return Result(
        estimates,
        {**fit.diagnostics, "interval_method": method},
        {**fit.tables, "profile": {**table, "deviance": list(map(deviance, profile))}},
        cautions,
    )


def _widened(name: str, best: Result, region: list[tuple[tuple[float, ...], Result, float]]) -> Estimate:
    """The union of the intervals at each plausible break, each shrunk by the deviance that its break uses up."""
    estimate = best.estimates[name]
    table = np.array(
        [(each.value, each.lower, each.upper) for each in (fit.estimates[name] for _, fit, _ in region)], dtype=float
    )
    if not estimate.complete or not region:
        return Estimate(estimate.value, estimate.se, unit=estimate.unit)
    limits = table[:, :1] + (table[:, 1:] - table[:, :1]) * np.array([room for _, _, room in region])[:, None]
    return Estimate(estimate.value, estimate.se, np.nanmin(limits), np.nanmax(limits), estimate.unit)
