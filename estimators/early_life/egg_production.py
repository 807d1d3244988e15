"""Daily egg production, and egg mortality, from egg densities by age.

    μ = P0 · exp(-Z · age) · duration

This is Lo's (1986) equation 4a, for stages of any duration. Each row is weighted by the area that it stands for,
and the variance of its density is

    quasi-poisson        dispersion · μ
    negative-binomial    μ + μ²/k
    tweedie              dispersion · μ^tweedie_power
    least-squares        dispersion

`egg_regression` fits it. Intervals come from a jackknife over tows, or over rows when no tows are named. A given Z
is taken as exact.
"""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from estimators.arguments.checks import (
    column,
    column_or_ones,
    numbered,
    require,
    require_choice,
    require_confidence,
    require_not_negative,
)
from estimators.arguments.docstrings import documented
from estimators.early_life.egg_regression import EggFit, fit_eggs
from estimators.numerics.intervals import band, critical_value, multiplicative, propagated, symmetric
from estimators.numerics.rates import decline_cautions, from_zero
from estimators.numerics.resampling import jackknife, jackknife_covariance
from estimators.result import Estimate, EstimationError, Flags, Floats, Indices, Result

Family = Literal["quasi-poisson", "negative-binomial", "tweedie", "least-squares"]


@dataclass(frozen=True)
class _Rows:
    age: Floats
    density: Floats
    duration: Floats
    area: Floats
    tow: Indices
    used: Flags


@dataclass(frozen=True)
class _Spread:
    """What the intervals of ln P0 and Z rest on."""

    se: Floats
    df: Floats
    covariance: Floats
    method: str


@documented()
@np.errstate(all="ignore")
def egg_production(
    age: ArrayLike,
    density: ArrayLike,
    duration: ArrayLike | None = None,
    area: ArrayLike | None = None,
    tow: ArrayLike | None = None,
    *,
    family: Family = "quasi-poisson",
    tweedie_power: float = 1.5,
    first_age: float | None = None,
    last_age: float | None = None,
    z: float | None = None,
    time_unit: str = "day",
    confidence: float = 0.95,
) -> Result:
    """The eggs spawned each day, and their mortality, from the fall in their density with age.

    Parameters
    ----------
    age
        The age of the eggs, or the middle of their stage.
    density
        Eggs per unit of area, zeros included.
    duration
        How long that stage lasts. By default 1.
    area
        The area that the tow stands for.
    tow
        The tow's name.
    family
        How the variance grows with the mean.
    tweedie_power
        For tweedie: variance is the mean to this power.
    first_age
        The youngest age used.
    last_age
        The oldest age used.
    z
        A fixed mortality, when only P0 is to be estimated.

    Returns
    -------
    Result
        The table `points` has observed and fitted daily production by age. Diagnostics include `n`, `tows` and
        `dispersion`.

    Estimates
    ---------
    P0
        Eggs spawned per unit of area and time.
    Z
        Egg mortality.

    Examples
    --------
    Eggs that halve each day, to 40 at one day old, began as 80.

    >>> fit = egg_production([1, 2, 3], [40, 20, 10])
    >>> round(fit.estimates["P0"].value, 1), round(fit.estimates["Z"].value, 3)
    (80.0, 0.693)
    """
    require_confidence(confidence)
    require_choice("family", family, ("quasi-poisson", "negative-binomial", "tweedie", "least-squares"))
    require(1 < tweedie_power < 2, "tweedie_power must lie between 1 and 2.")
    require_not_negative(first_age=first_age, last_age=last_age, z=z)
    rows = _rows(age, density, duration, area, tow, first_age, last_age)
    used = rows.used
    if z is None and np.ptp(rows.age[used]) == 0:
        raise EstimationError("too_few_ages", "Z takes eggs of two ages or more. Give a fixed z for P0 alone.")

    power = {"quasi-poisson": 1.0, "tweedie": tweedie_power, "least-squares": 0.0}.get(family)
    weight = rows.area[used] / rows.area[used].mean()
    tows, tow_index = np.unique(rows.tow[used], return_inverse=True)
    fit = fit_eggs(rows.age[used], rows.density[used], rows.duration[used], weight, tow_index, power, z)

    spread = _spread(fit, "rows" if tow is None else "tows")
    se = np.sqrt(np.diag(fit.covariance))
    margins = spread.se * [critical_value(confidence, df) for df in spread.df]
    production = multiplicative(fit.p0, fit.p0 * se[0], margins[0], f"as density, per {time_unit}")
    unit = f"1/{time_unit}"
    mortality = from_zero(symmetric(fit.z, se[1], margins[1], unit)) if z is None else Estimate(z, 0, z, z, unit)
    return Result(
        {"P0": production, "Z": mortality},
        {
            "n": used.sum(),
            "tows": None if tow is None else tows.size,
            "dispersion": fit.dispersion,
            "interval_method": spread.method,
        },
        {"points": _points(rows, fit, spread, confidence)},
        decline_cautions("Z", mortality) if z is None else [],
    )


def _spread(fit: EggFit, left_out: str) -> _Spread:
    """The jackknife's; or the regression's own, when too few tows can be left out."""
    se, df = jackknife(fit.shifts)
    if len(fit.shifts) >= 3 and np.isfinite(se).all():
        method = f"one-step jackknife over {left_out}, with Student's t"
        return _Spread(se, df, jackknife_covariance(fit.shifts), method)
    se = np.sqrt(np.diag(fit.covariance))
    return _Spread(se, np.full(se.size, fit.df), fit.covariance, "Student's t on the regression")


def _rows(
    age: ArrayLike,
    density: ArrayLike,
    duration: ArrayLike | None,
    area: ArrayLike | None,
    tow: ArrayLike | None,
    first_age: float | None,
    last_age: float | None,
) -> _Rows:
    ages = column("age", age)
    densities = column("density", density, rows=ages.size)
    durations = column_or_ones("duration", duration, ages.size, positive=True)
    areas = column_or_ones("area", area, ages.size, positive=True)
    tows = np.arange(ages.size) if tow is None else numbered("tow", tow, ages.size)[1]
    used = (ages >= (first_age or 0)) & (ages <= (math.inf if last_age is None else last_age))
    if not densities[used].any():
        raise EstimationError("no_catch", "Every density from first_age to last_age is zero.")
    return _Rows(ages, densities, durations, areas, tows, used)


def _points(rows: _Rows, fit: EggFit, spread: _Spread, confidence: float) -> dict[str, Any]:
    """Each age's mean daily production, or each twentieth of the ages' if there are many."""
    distinct, group = np.unique(rows.age, return_inverse=True)
    if distinct.size > 40:
        twentieth = group * 20 // distinct.size
        group = np.unique(2 * twentieth + rows.used, return_inverse=True)[1]  # used rows stay apart from the rest
    area_days = rows.area * rows.duration
    total = np.bincount(group, area_days)
    mean_age = np.bincount(group, area_days * rows.age) / total
    fitted = np.bincount(group, area_days * fit.p0 * np.exp(-fit.z * rows.age)) / total
    slopes = np.column_stack([np.ones(mean_age.size), -mean_age])[:, : spread.se.size]  # of ln(fitted)
    widths = critical_value(confidence, spread.df[0]) * propagated(slopes, spread.covariance)
    return {
        "age": mean_age,
        "rows": np.bincount(group),
        "observed": np.bincount(group, rows.area * rows.density) / total,
        **band(fitted, widths, log=True),
        "used": np.bincount(group, rows.used) > 0,
    }
