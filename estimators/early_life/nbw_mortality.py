"""Mortality from larval counts by size, under the NBW model (Zweifel and Smith 1981).

The count x of size s (a length or an age) in a tow of weight w is negative binomial, as in `nbw`, with a k for each
size and a mean that falls with size:

    Pr(x) = f(m(s), k_s, w)        m(s) = theta1 · exp(-theta2 · s)

`size_curves` has the pareto and gompertz forms of m(s). `size_fits` has the two methods: joint maximises the whole
likelihood, and two-step fits each size alone and regresses ln m on size.

The paper takes the sizes in a tow as independent. When tows are named, intervals come from a jackknife over them.
"""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from estimators.arguments import glossary
from estimators.arguments.checks import require, require_choice, require_confidence, require_positive
from estimators.arguments.docstrings import documented
from estimators.early_life.nbw import no_catch
from estimators.early_life.size_curves import SizeCurve, SizeHazard
from estimators.early_life.size_fits import FEWEST_TOWS, SizeFit, caught_rows, fit_in_two_steps, fit_jointly
from estimators.early_life.tow_catches import TowCatches, tow_catches
from estimators.numerics.intervals import band, critical_value, multiplicative, propagated, symmetric
from estimators.numerics.rates import decline_cautions, from_zero
from estimators.numerics.resampling import jackknife, jackknife_covariance
from estimators.result import Caution, Estimate, EstimationError, Flags, Floats, Result


@dataclass(frozen=True)
class _Thetas:
    values: Floats  # ln theta1, theta2 and any theta3
    se: Floats  # as in the paper
    interval_se: Floats
    t: Floats
    covariance: Floats  # of the curve's own parameters, for its band
    interval_method: str
    cautions: list[Caution]


@documented(glossary.TOW_COUNTS)
@np.errstate(all="ignore")
def nbw_mortality(
    size: ArrayLike,
    count: ArrayLike,
    weight: ArrayLike | None = None,
    tow: ArrayLike | None = None,
    *,
    hazard: SizeHazard = "exponential",
    method: Literal["joint", "two-step"] = "joint",
    start_size: float | None = None,
    size_unit: str = "unit of size",
    confidence: float = 0.95,
) -> Result:
    """Mortality per unit of length or age, from the counts of each size in each tow.

    Parameters
    ----------
    size
        The length or age of a size class.
    tow
        The tow's name. With it, intervals allow for sizes that were caught together.
    hazard
        How mortality changes with size.
    method
        One likelihood for all sizes, or m by size and then a regression of ln m.
    start_size
        For pareto: the size at which m is theta1. By default, the smallest size.
    size_unit
        Such as mm or day. It labels the rates.

    Returns
    -------
    Result
        The table `points` has m, k, the fitted catch, hazard and survival by size. Diagnostics include
        `log_likelihood` and `aic` (joint) or `r_squared` (two-step), and `theta2_interval_se`.

    Estimates
    ---------
    theta1
        The catch of a standard tow at size 0; for pareto, at start_size.
    theta2
        Mortality per unit of size; for pareto, the coefficient; for gompertz, mortality at size 0.
    theta3
        For gompertz: the rate at which mortality fades with size.

    Examples
    --------
    A catch that halves with each mm has theta2 = ln 2.

    >>> fit = nbw_mortality(size=[1, 2, 3], count=[40, 20, 10])
    >>> round(fit.estimates["theta1"].value, 1), round(fit.estimates["theta2"].value, 3)
    (80.0, 0.693)
    """
    require_confidence(confidence)
    require_choice("hazard", hazard, ("exponential", "pareto", "gompertz"))
    require_choice("method", method, ("joint", "two-step"))
    require_positive(start_size=start_size)
    require(start_size is None or hazard == "pareto", "start_size applies to the pareto hazard only. Remove it.")
    catches = tow_catches(size, count, weight, tow)
    used, dropped = _sizes_to_use(catches, hazard)
    rows = caught_rows(catches, used)
    start = (start_size or catches.sizes[0]) if hazard == "pareto" else 0.0
    curve = SizeCurve(hazard, rows.sizes[0], rows.sizes[-1], start)

    fit = fit_jointly(rows, curve, catches.per_weight[used]) if method == "joint" else fit_in_two_steps(rows, curve)
    thetas = _thetas(fit, curve, method, tow is not None, confidence)
    estimates = _estimates(hazard, thetas, size_unit)
    cautions = [*catches.cautions, *dropped, *fit.cautions, *_poisson_sizes(rows.sizes, fit.k), *thetas.cautions]
    return Result(
        estimates,
        {
            "n": rows.count.size,
            "tows": None if tow is None else rows.tows,
            "sizes_used": used.sum(),
            "start_size": curve.start,
            **fit.diagnostics,
            "theta2_interval_se": thetas.interval_se[1],
            "interval_method": thetas.interval_method,
        },
        {"points": _points(catches, used, curve, fit, thetas)},
        [*decline_cautions("theta2", estimates["theta2"]), *cautions],
    )


def _thetas(fit: SizeFit, curve: SizeCurve, method: str, tows_named: bool, confidence: float) -> _Thetas:
    """The thetas by the delta method. Their intervals rest on the jackknife where there can be one."""
    values, slopes = curve.thetas(fit.parameters)
    if abs(fit.parameters[1]) <= 1e-12:  # rounding must not make a flat catch fall
        values[1] = 0.0
    se = np.sqrt(np.diag(slopes @ fit.covariance @ slopes.T))
    interval_se, df, covariance, cautions = se, np.full(se.size, fit.df), fit.covariance, []
    interval_method = "observed information" if method == "joint" else "Student's t on the regression of ln m"
    if tows_named and len(fit.shifts) >= FEWEST_TOWS and np.isfinite(fit.shifts).all():
        interval_se, df = jackknife(fit.shifts @ slopes.T)
        covariance = jackknife_covariance(fit.shifts)
        interval_method = "one-step jackknife over tows, with Student's t"
    elif tows_named:
        message = "Too few tows share these sizes for a jackknife, so the intervals are likely too narrow."
        cautions.append(Caution("sizes_assumed_independent", message))
    t = np.array([critical_value(confidence, each) for each in df])
    return _Thetas(values, se, interval_se, t, covariance, interval_method, cautions)


def _estimates(hazard: SizeHazard, thetas: _Thetas, size_unit: str) -> dict[str, Estimate]:
    values, se, margin = thetas.values, thetas.se, thetas.interval_se * thetas.t
    theta1, per_size = np.exp(values[0]), f"1/{size_unit}"
    estimates = {
        "theta1": multiplicative(theta1, theta1 * se[0], margin[0], "per tow"),
        "theta2": from_zero(
            symmetric(values[1], se[1], margin[1], "dimensionless" if hazard == "pareto" else per_size)
        ),
    }
    if hazard == "gompertz":
        estimates["theta3"] = symmetric(values[2], se[2], margin[2], per_size)
    return estimates


def _sizes_to_use(catches: TowCatches, hazard: SizeHazard) -> tuple[Flags, list[Caution]]:
    """Those at which something was caught."""
    sizes, used = catches.sizes, catches.totals > 0
    require(hazard != "pareto" or sizes[0] > 0, "A pareto hazard needs every size above 0. Remove size 0.")
    if not used.any():
        raise no_catch()
    if used.sum() < (needed := 3 if hazard == "gompertz" else 2):
        message = f"The {hazard} curve needs a count above zero at {needed} sizes or more; there are {used.sum()}."
        raise EstimationError("too_few_sizes", message)
    message = (
        f"Nothing was caught at size {', '.join(f'{value:g}' for value in sizes[~used])}. Such a size has no "
        "m or k of its own and was left out, which can bias mortality low."
    )
    return used, [] if used.all() else [Caution("zero_counts_dropped", message)]


def _poisson_sizes(sizes: Floats, k: Floats) -> list[Caution]:
    listed = ", ".join(f"{value:g}" for value in sizes[np.isinf(k)])
    message = f"At size {listed} the counts vary no more than Poisson counts do, so k is null."
    return [Caution("poisson_limit", message)] if listed else []


def _points(catches: TowCatches, used: Flags, curve: SizeCurve, fit: SizeFit, thetas: _Thetas) -> dict[str, Any]:
    sizes = catches.sizes
    log_fitted, by_parameter, _ = curve.model(sizes)(fit.parameters)
    m, k = np.full((2, sizes.size), np.nan)
    m[used], k[used] = fit.m, fit.k
    return {
        "size": sizes,
        "tows": np.bincount(catches.size, minlength=sizes.size),
        "observed": catches.per_weight,
        "m": m,
        "k": k,
        **band(np.exp(log_fitted), thetas.t[1] * propagated(by_parameter, thetas.covariance), log=True),
        "hazard": curve.hazard_at(sizes, fit.parameters),
        "survival": np.exp(log_fitted - thetas.values[0]),
        "used": used,
    }
