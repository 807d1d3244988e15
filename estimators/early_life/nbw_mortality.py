"""Mortality from larval counts by size, under the NBW model (Zweifel and Smith 1981)."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from estimators.arguments import glossary
from estimators.arguments.checks import require, require_choice, require_confidence, require_positive
from estimators.arguments.docstrings import documented
from estimators.early_life.nbw import no_catch
from estimators.early_life.size_curves import SizeCurve, SizeHazard
from estimators.early_life.tow_catches import TowCatches, tow_catches
from estimators.numerics.intervals import band, critical_value, multiplicative, propagated, symmetric
from estimators.numerics.least_squares import fit_nonlinear
from estimators.numerics.negative_binomial import Counts, by_log_mean, fit_cells, fit_counts
from estimators.numerics.rates import decline_cautions, from_zero
from estimators.numerics.resampling import jackknife, jackknife_covariance, one_step_shifts
from estimators.result import Caution, Estimate, EstimationError, Flags, Floats, Indices, Result

_REMEDY = "Try the exponential hazard, the other method, or fewer and wider size classes."
_FEWEST_TOWS = 3  # for a jackknife, and on average for each size to have its own k


@dataclass(frozen=True)
class _Rows:
    """The rows of the sizes that caught something."""

    sizes: Floats
    size: Indices
    count: Floats
    weight: Floats
    tow: Indices
    tows: int


@dataclass(frozen=True)
class _Fit:
    parameters: Floats
    covariance: Floats
    df: float
    shifts: Floats  # of the parameters, with each tow left out
    m: Floats
    k: Floats
    diagnostics: dict[str, float]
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
    """Counts are NBW with m = theta1 · exp(-theta2 · size), and a k for each size (a length or an age).

    `joint` maximises the whole likelihood; `two-step` fits each size alone and regresses ln m on size.
    The `pareto` and `gompertz` curves are in `size_curves`; a pareto curve starts at `start_size`, by default
    the smallest size. With `tow`, intervals come from a jackknife over tows.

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

    Estimates
    ---------
    theta1
        The catch of a standard tow at size 0; for pareto, at start_size.
    theta2
        Mortality per unit of size; for pareto, the coefficient; for gompertz, mortality at size 0.
    theta3
        For gompertz: the rate at which mortality fades with size.
    """
    require_confidence(confidence)
    require_choice("hazard", hazard, ("exponential", "pareto", "gompertz"))
    require_choice("method", method, ("joint", "two-step"))
    require_positive(start_size=start_size)
    require(start_size is None or hazard == "pareto", "start_size applies to the pareto hazard only. Remove it.")
    catches = tow_catches(size, count, weight, tow)
    sizes, cautions = catches.sizes, list(catches.cautions)
    require(hazard != "pareto" or sizes[0] > 0, "A pareto hazard needs every size above 0. Remove size 0.")
    totals = np.bincount(catches.size, catches.count, sizes.size)
    used = totals > 0
    if not used.any():
        raise no_catch()
    if used.sum() < (needed := 3 if hazard == "gompertz" else 2):
        message = f"The {hazard} curve needs a count above zero at {needed} sizes or more; there are {used.sum()}."
        raise EstimationError("too_few_sizes", message)
    if not used.all():
        message = (
            f"Nothing was caught at size {', '.join(f'{value:g}' for value in sizes[~used])}. Such a size has no "
            "m or k of its own and was left out, which can bias mortality low."
        )
        cautions.append(Caution("zero_counts_dropped", message))

    rows = _caught_rows(catches, used)
    curve = SizeCurve(hazard, rows.sizes[0], rows.sizes[-1], (start_size or sizes[0]) if hazard == "pareto" else 0.0)
    observed = totals / np.bincount(catches.size, catches.weight, sizes.size)
    fit = _joint(rows, curve, observed[used]) if method == "joint" else _two_step(rows, curve)
    cautions += fit.cautions
    if poisson := [f"{value:g}" for value in rows.sizes[np.isinf(fit.k)]]:
        message = f"At size {', '.join(poisson)} the counts vary no more than Poisson counts do, so k is null."
        cautions.append(Caution("poisson_limit", message))

    thetas, slopes = curve.thetas(fit.parameters)
    se = np.sqrt(np.diag(slopes @ fit.covariance @ slopes.T))
    interval_se, df, covariance = se, np.full(se.size, fit.df), fit.covariance
    interval_method = "observed information" if method == "joint" else "Student's t on the regression of ln m"
    if tow is not None and rows.tows >= _FEWEST_TOWS and np.isfinite(fit.shifts).all():
        interval_se, df = jackknife(fit.shifts @ slopes.T)
        covariance = jackknife_covariance(fit.shifts)
        interval_method = "one-step jackknife over tows, with Student's t"
    elif tow is not None:
        message = "Too few tows share these sizes for a jackknife, so the intervals are likely too narrow."
        cautions.append(Caution("sizes_assumed_independent", message))
    margins = interval_se * [critical_value(confidence, each) for each in df]
    if abs(fit.parameters[1]) <= 1e-12:  # rounding must not make a flat catch fall
        thetas[1] = 0.0
    estimates = _estimates(hazard, thetas, se, margins, size_unit)

    log_fitted, by_parameter, _ = curve.model(sizes)(fit.parameters)
    m, k = np.full((2, sizes.size), np.nan)
    m[used], k[used] = fit.m, fit.k
    return Result(
        estimates,
        {
            "n": rows.count.size,
            "tows": None if tow is None else rows.tows,
            "sizes_used": used.sum(),
            "start_size": curve.start,
            **fit.diagnostics,
            "theta2_interval_se": interval_se[1],
            "interval_method": interval_method,
        },
        {
            "points": {
                "size": sizes,
                "tows": np.bincount(catches.size, minlength=sizes.size),
                "observed": observed,
                "m": m,
                "k": k,
                **band(
                    np.exp(log_fitted),
                    critical_value(confidence, df[1]) * propagated(by_parameter, covariance),
                    log=True,
                ),
                "hazard": curve.hazard_at(sizes, fit.parameters),
                "survival": np.exp(log_fitted - thetas[0]),
                "used": used,
            }
        },
        [*decline_cautions("theta2", estimates["theta2"]), *cautions],
    )


def _caught_rows(catches: TowCatches, used: Flags) -> _Rows:
    keep = used[catches.size]
    labels = np.zeros(keep.sum(), dtype=np.intp) if catches.tow is None else catches.tow[keep]
    distinct, tow = np.unique(labels, return_inverse=True)
    size = (np.cumsum(used) - 1)[catches.size[keep]]
    return _Rows(catches.sizes[used], size, catches.count[keep], catches.weight[keep], tow, distinct.size)


def _joint(rows: _Rows, curve: SizeCurve, observed: Floats) -> _Fit:
    family, cautions = rows.size, []
    if rows.count.size < _FEWEST_TOWS * rows.sizes.size:
        family = np.zeros_like(rows.size)
        cautions.append(Caution("common_k", "There are too few tows for a k at each size, so all share one."))
    log_m = curve.model(rows.sizes)
    leaning = np.maximum(observed / observed.max(), 1e-9)
    starts = [curve.start_from(rows.sizes, np.log(observed), weights) for weights in (None, leaning)]
    fit = fit_counts(Counts(rows.count, rows.weight, np.ones(family.size), rows.size, family), log_m, starts, _REMEDY)

    level, first, _ = log_m(fit.parameters)
    score, information = by_log_mean(rows.count, fit.mean, fit.k[family])
    shifts = one_step_shifts(first[rows.size], score, information, rows.tow, rows.tows)
    aic = 2 * (fit.parameters.size + fit.k.size - fit.log_likelihood)
    diagnostics = {"log_likelihood": fit.log_likelihood, "aic": aic}
    k = np.broadcast_to(fit.k, rows.sizes.shape)
    return _Fit(fit.parameters, fit.covariance, math.inf, shifts, np.exp(level), k, diagnostics, cautions)


def _two_step(rows: _Rows, curve: SizeCurve) -> _Fit:
    m, k = fit_cells(Counts(rows.count, rows.weight, np.ones(rows.count.size), rows.size, rows.size))
    log_m, shifts = np.log(m), np.zeros((rows.tows, m.size))
    score, information = by_log_mean(rows.count, m[rows.size] * rows.weight, k[rows.size])
    others = np.bincount(rows.size, information)[rows.size] - information
    shifts[rows.tow, rows.size] = np.where(others > 1e-10 * information, -score / others, np.nan)
    starts = [curve.start_from(rows.sizes, log_m)]
    line = fit_nonlinear(curve.model(rows.sizes), log_m, np.ones(log_m.size), starts, _REMEDY)
    diagnostics = {"df": line.df, "r_squared": line.r_squared(log_m)}
    shifts = shifts @ line.sensitivity.T
    return _Fit(line.parameters, line.covariance, line.df, shifts, np.exp(log_m), k, diagnostics, line.cautions())


def _estimates(hazard: SizeHazard, thetas: Floats, se: Floats, margin: Floats, size_unit: str) -> dict[str, Estimate]:
    theta1, per_size = np.exp(thetas[0]), f"1/{size_unit}"
    estimates = {
        "theta1": multiplicative(theta1, theta1 * se[0], margin[0], "per tow"),
        "theta2": from_zero(
            symmetric(thetas[1], se[1], margin[1], "dimensionless" if hazard == "pareto" else per_size)
        ),
    }
    if hazard == "gompertz":
        estimates["theta3"] = symmetric(thetas[2], se[2], margin[2], per_size)
    return estimates
