"""Daily egg production, and egg mortality, from egg densities by age."""

import math
from typing import Literal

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
from estimators.numerics.intervals import band, critical_value, multiplicative, propagated, symmetric
from estimators.numerics.maximise import Objective, maximise
from estimators.numerics.negative_binomial import Counts, fit_counts
from estimators.numerics.rates import decline_cautions, from_zero
from estimators.numerics.resampling import jackknife, jackknife_covariance, one_step_shifts
from estimators.result import Estimate, EstimationError, Floats, Result

Family = Literal["quasi-poisson", "negative-binomial", "tweedie", "least-squares"]

_REMEDY = "Eggs may have been found at the youngest or oldest age only. Give a fixed z, or pool surveys."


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
    """density = P0 · exp(-Z · age) · duration, with each row weighted by the `area` that it stands for.

    `family` sets how the variance grows with the mean μ: as μ, μ + μ²/k, μ^tweedie_power, or not at all.
    Intervals come from a jackknife over tows, or over rows without `tow`. A given `z` is taken as exact.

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

    Estimates
    ---------
    P0
        Eggs spawned per unit of area and time.
    Z
        Egg mortality.
    """
    require_confidence(confidence)
    require_choice("family", family, ("quasi-poisson", "negative-binomial", "tweedie", "least-squares"))
    require(1 < tweedie_power < 2, "tweedie_power must lie between 1 and 2.")
    require_not_negative(first_age=first_age, last_age=last_age, z=z)
    ages = column("age", age)
    densities = column("density", density, rows=ages.size)
    days, areas = (
        column_or_ones(name, each, ages.size, positive=True) for name, each in (("duration", duration), ("area", area))
    )
    cluster = np.arange(ages.size) if tow is None else numbered("tow", tow, ages.size)[1]
    used = (ages >= (first_age or 0)) & (ages <= (math.inf if last_age is None else last_age))
    t, y, prior = ages[used], densities[used], areas[used] / areas[used].mean() if used.any() else areas[used]
    if not y.any():
        raise EstimationError("no_catch", "Every density from first_age to last_age is zero.")
    if z is None and np.ptp(t) == 0:
        raise EstimationError("too_few_ages", "Z takes eggs of two ages or more. Give a fixed z for P0 alone.")

    span = np.ptp(t) or 1.0
    design = np.ones((t.size, 1)) if z is not None else np.column_stack([np.ones(t.size), (t.min() - t) / span])
    exposure = days[used] * np.exp(-(z or 0) * (t - t.min()))
    start = np.append(np.log(prior @ y / (prior @ exposure)), np.zeros(design.shape[1] - 1))
    power = {"quasi-poisson": 1.0, "tweedie": tweedie_power, "least-squares": 0.0}.get(family)
    if power is None:
        rows = Counts(y, exposure, prior, np.arange(t.size), np.zeros(t.size, dtype=np.intp))
        flat = np.zeros((t.size, start.size, start.size))
        fit = fit_counts(rows, lambda b: (design @ b, design, flat), [start], _REMEDY)
        b, variance = fit.parameters, fit.mean * (1 + fit.mean / fit.k[0])
    else:
        objective = quasi_likelihood(design, y / y.max(), exposure / y.max(), prior / t.size, power)
        b = maximise(objective, [start], _REMEDY).parameters
        variance = (exposure * np.exp(design @ b)) ** power

    mean, df = exposure * np.exp(design @ b), t.size - b.size
    dispersion = prior @ ((y - mean) ** 2 / variance) / df if df else math.nan
    information = prior * mean**2 / variance
    back = np.array([[1, t.min() / span], [0, 1 / span]])[: b.size, : b.size]  # to ln P0 and Z
    covariance = (1 if power is None else dispersion) * np.linalg.pinv((design.T * information) @ design)
    values, se = back @ b, np.sqrt(np.diag(back @ covariance @ back.T))
    tows, cluster = np.unique(cluster[used], return_inverse=True)
    shifts = one_step_shifts(design, prior * (y - mean) * mean / variance, information, cluster, tows.size) @ back.T
    (wide, dfs), for_band = jackknife(shifts), jackknife_covariance(shifts)
    method = f"one-step jackknife over {'rows' if tow is None else 'tows'}, with Student's t"
    if tows.size < 3 or not np.isfinite(wide).all():
        wide, dfs, method = se, np.full(b.size, df), "Student's t on the regression"
        for_band = back @ covariance @ back.T
    margins = wide * [critical_value(confidence, each) for each in dfs]
    unit, rate = f"1/{time_unit}", (values[1] if abs(b[1]) > 1e-12 else 0.0) if z is None else z
    mortality = from_zero(symmetric(rate, se[1], margins[1], unit)) if z is None else Estimate(z, 0, z, z, unit)
    p0 = np.exp(values[0] + (z or 0) * t.min())

    # Each age's mean daily production, or each twentieth of the ages' if there are many.
    distinct, at = np.unique(ages, return_inverse=True)
    at = at if distinct.size <= 40 else np.unique(2 * (at * 20 // distinct.size) + used, return_inverse=True)[1]
    total = np.bincount(at, areas * days)
    middle = np.bincount(at, areas * days * ages) / total
    slopes = np.column_stack([np.ones(middle.size), -middle])[:, : b.size]
    widths = critical_value(confidence, dfs[0]) * propagated(slopes, for_band)
    return Result(
        {"P0": multiplicative(p0, p0 * se[0], margins[0], f"as density, per {time_unit}"), "Z": mortality},
        {"n": t.size, "tows": None if tow is None else tows.size, "dispersion": dispersion, "interval_method": method},
        {
            "points": {
                "age": middle,
                "rows": np.bincount(at),
                "observed": np.bincount(at, areas * densities) / total,
                **band(np.bincount(at, areas * days * p0 * np.exp(-rate * ages)) / total, widths, log=True),
                "used": np.bincount(at, used) > 0,
            }
        },
        decline_cautions("Z", mortality) if z is None else [],
    )


def quasi_likelihood(design: Floats, y: Floats, exposure: Floats, weight: Floats, power: float) -> Objective:
    """Σ weight · ∫ (y - μ)/μ^power dμ, with μ = exposure · exp(design @ parameters)."""

    def objective(parameters: Floats) -> tuple[float, Floats, Floats]:
        mean = exposure * np.exp(design @ parameters)
        lower = mean ** (1 - power)
        value = (y * np.log(mean) if power == 1 else y * lower / (1 - power)) - mean * lower / (2 - power)
        curvature = weight * lower * ((2 - power) * mean + (power - 1) * y)
        return float(weight @ value), (weight * (y - mean) * lower) @ design, -(design.T * curvature) @ design

    return objective
