"""From counts by tow and length class to production by age, and its decline (Lo, Hunter and Hewitt 1989).

1. Weight each count by its effective sampler size (Zweifel and Smith 1981), and fit NBW to each class and region.
2. Average the regions by area. That is the daily production P of larvae at each class's ages.
3. Fit ln P to P(t) = Ph · (t/th)^-beta, or Ph · exp(-Z(t - th)), by least squares.

Step 3 compares each class with the curve's mean over the ages that fall in it, not with its value at one age.
When length at age has a spread, those are all ages, each in proportion to its chance of having such a length.
"""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy import special

from estimators.arguments.checks import require
from estimators.early_life.corrections import Corrections
from estimators.numerics.intervals import band, critical_value, multiplicative, propagated, symmetric
from estimators.numerics.least_squares import Model, fit_nonlinear
from estimators.numerics.negative_binomial import Counts, fit_cells
from estimators.numerics.resampling import jackknife, jackknife_covariance
from estimators.result import Caution, Estimate, EstimationError, Flags, Floats, Indices

STANDARD_VOLUME = 3.5  # m³ strained for each metre of depth, which is m² of sea surface
STANDARD_DAYS = 2.0
PER_AREA = 10.0  # m²

_NODES, _NODE_WEIGHTS = np.polynomial.legendre.leggauss(8)
_PANELS = 16  # of ages, when length at age has a spread


@dataclass(frozen=True)
class Tows:
    count: Floats  # a row for each tow and a column for each class; NaN where it was not recorded
    edges: Floats  # of the classes, in preserved length
    haul_factor: Floats
    hour: Floats
    temperature: Floats
    month: Floats
    fraction_sorted: Floats  # a row for each tow; one column, or one for each class
    region: Indices
    areas: Floats  # by region

    def only(self, keep: Flags) -> "Tows":
        by_tow = {name: values[keep] for name, values in vars(self).items() if name not in ("edges", "areas")}
        return replace(self, **by_tow)


@dataclass(frozen=True)
class Analysis:
    hazard: Literal["pareto", "exponential"] = "pareto"
    length_cv: float = 0.0
    oldest_age: float | None = None
    first_length: float | None = None
    last_length: float | None = None
    confidence: float = 0.95


@dataclass(frozen=True)
class Production:
    rate: Estimate
    at_hatch: Estimate
    hatch_age: float
    parts: dict[str, Floats]  # of each weight, by tow and class
    m: Floats  # by region and class
    k: Floats
    age: Floats  # by class: where the fitted curve equals its mean over the class
    observed: Floats
    se: Floats
    curve: dict[str, Floats]  # fitted, lower and upper
    used: Flags
    cautions: list[Caution]


def estimate_production(tows: Tows, corrections: Corrections, analysis: Analysis) -> Production:
    middle = (tows.edges[1:] + tows.edges[:-1]) / 2
    conditions, condition = np.unique(np.column_stack([tows.temperature, tows.month]), axis=0, return_inverse=True)
    temperature, month = conditions[:, :1], conditions[:, 1:]
    live = np.maximum(corrections.live(tows.edges), corrections.hatch_length)
    hatch = corrections.growth.age(np.array([corrections.hatch_length]), temperature, month)
    require(
        bool(np.all((hatch > 0) & np.isfinite(hatch))), "hatch_length must fall at an age above 0 on the growth curve."
    )
    bounds = corrections.growth.age(live, temperature, month)  # the age at each edge, in each condition
    parts = {
        "volume": (10 / tows.haul_factor / STANDARD_VOLUME)[:, None],
        "duration": np.diff(bounds)[condition] / STANDARD_DAYS,
        "avoidance": corrections.not_avoided(tows.hour, middle),
        "retention": corrections.retained(middle)[None, :],
        "sorted": tows.fraction_sorted,
    }
    parts["weight"] = weight = math.prod(parts.values(), start=np.ones(tows.count.shape))
    known = (weight > 0) & np.isfinite(weight + tows.count)
    m, k, moves = _by_region_and_class(tows, weight, known)
    sampled = np.bincount(tows.region, minlength=tows.areas.size)
    share = tows.areas * (sampled > 0) / tows.areas[sampled > 0].sum()
    to_production = PER_AREA / (STANDARD_VOLUME * STANDARD_DAYS)
    observed, moves = to_production * share @ m, to_production * share[tows.region, None] * moves

    # Tows count towards the mean ages as much as they count towards production.
    mass = np.bincount(
        condition, (share / np.maximum(sampled, 1))[tows.region] * np.where(known, tows.count / weight, 0).sum(axis=1)
    )
    if not mass.any():
        raise EstimationError("no_catch", "No tow has a count above zero in a class that the growth curve covers.")
    mass = mass / mass.sum()
    larvae = np.where(known, tows.count, 0)
    usual_bounds = _oldest_usual(bounds[condition[larvae.any(axis=1)]])
    used, cautions = _classes_to_use(middle, observed, larvae.sum(axis=0), usual_bounds, corrections, analysis)

    ages, chance = _age_nodes(bounds, hatch, corrections.live(tows.edges), temperature, month, corrections, analysis)
    x = np.log(ages / hatch[:, None]) if analysis.hazard == "pareto" else ages - hatch[:, None]
    x, chance = (
        np.moveaxis(each, 1, 0).reshape(middle.size, -1)
        for each in np.broadcast_arrays(x, chance * mass[:, None, None])
    )
    x, chance = np.where(chance > 0, x, 0), np.where(chance > 0, chance, 0)
    span = x[used].max()
    line = fit_nonlinear(
        class_means(x[used] / span, chance[used]),
        np.log(observed[used]),
        np.ones(used.sum()),
        [np.array([np.log(observed[used].max()), 2.0])],
        "Check length_cv and the growth curve, or use other lengths.",
    )
    level, rate = line.parameters[0], line.parameters[1] / span if abs(line.parameters[1]) > 1e-12 else 0.0
    log_fitted, by_parameter, _ = class_means(x / span, chance)(line.parameters)

    # A stratified jackknife: each region's shifts are centred and scaled as its own sample.
    shifts = np.column_stack([np.log(np.maximum(1 + moves / observed, 0.1))[:, used] @ line.sensitivity.T, moves])
    means = (
        np.array([np.bincount(tows.region, each, sampled.size) for each in shifts.T]).T
        / np.maximum(sampled, 1)[:, None]
    )
    factor = np.sqrt((1 - 1 / sampled[tows.region]) / (1 - 1 / tows.region.size))
    shifts = (shifts - means[tows.region]) * factor[:, None]
    se, df = jackknife(shifts)
    if np.count_nonzero(np.where(known, tows.count, 0)[:, used].sum(axis=1)) < 3 or sampled.max() < 2:
        se[:] = np.nan
        cautions.append(Caution("no_standard_error", "A standard error takes at least three tows with larvae."))
    elif np.any(sampled == 1):
        cautions.append(
            Caution("single_tow_region", "A region has one tow, so its own error is left out of the interval.")
        )
    margins = [critical_value(analysis.confidence, df[at]) * se[at] for at in (0, 1)]
    widths = margins[1] / se[1] * propagated(by_parameter, jackknife_covariance(shifts[:, :2]))

    mean_hatch = float(mass @ hatch[:, 0])
    plain = _age_nodes(bounds, hatch, live, temperature, month, corrections, Analysis())[0].mean(axis=2)
    typical = (level - log_fitted) / rate if abs(rate) > 1e-6 and not analysis.length_cv else np.nan
    age = mean_hatch * np.exp(typical) if analysis.hazard == "pareto" else mean_hatch + typical
    return Production(
        symmetric(rate, se[1] / span, margins[1] / span, "dimensionless" if analysis.hazard == "pareto" else "1/day"),
        multiplicative(np.exp(level), np.exp(level) * se[0], margins[0], "per 10 m² per day"),
        *(mean_hatch, parts, m, k, np.where(np.isfinite(age), age, mass @ plain)),
        *(observed, se[2:], band(np.exp(log_fitted), widths, log=True), used, cautions),
    )


def class_means(x: Floats, chance: Floats) -> Model:
    """For each class (row): level + ln Σ chance · exp(-rate · x)."""

    def model(parameters: Floats) -> tuple[Floats, Floats, Floats]:
        terms = chance * np.exp(-parameters[1] * x)
        total = terms.sum(axis=1)
        mean, second = (terms * x).sum(axis=1) / total, np.zeros((total.size, 2, 2))
        second[:, 1, 1] = (terms * x * x).sum(axis=1) / total - mean**2
        return parameters[0] + np.log(total), np.column_stack([np.ones(total.size), -mean]), second

    return model


def _by_region_and_class(tows: Tows, weight: Floats, known: Flags) -> tuple[Floats, Floats, Floats]:
    """NBW's m and k, and how far leaving out each tow moves its region's m."""
    shape = (tows.areas.size, tows.count.shape[1])
    cell = tows.region[:, None] * shape[1] + np.arange(shape[1])
    caught = np.bincount(cell[known], tows.count[known], shape[0] * shape[1]) > 0
    m, k, moves = np.zeros(caught.size), np.full(caught.size, np.nan), np.zeros(tows.count.shape)
    if caught.any():
        rows = known & caught[cell]
        index, count = (np.cumsum(caught) - 1)[cell[rows]], tows.count[rows]
        m[caught], k[caught] = fit_cells(Counts(count, weight[rows], np.ones(index.size), index, index))
        mean = m[cell[rows]] * weight[rows]
        damping = 1 + mean / k[cell[rows]]
        others = np.bincount(index, mean / damping)[index] - mean / damping
        moves[rows] = np.where(others > 1e-9 * mean / damping, m[cell[rows]] * (mean - count) / damping / others, 0)
    return m.reshape(shape), k.reshape(shape), moves


def _oldest_usual(bounds: Floats) -> Floats:
    """The greatest age at each edge over the tows. The coldest tow, and any far colder than most, decide nothing."""
    if len(bounds) < 3:
        return np.asarray(bounds.max(axis=0))
    others = np.sort(bounds, axis=0)[:-1]
    return np.asarray(np.where(others <= 1.25 * np.median(bounds, axis=0), others, 0).max(axis=0))


def _classes_to_use(
    middle: Floats, production: Floats, larvae: Floats, bounds: Floats, corrections: Corrections, analysis: Analysis
) -> tuple[Flags, list[Caution]]:
    cautions = []
    usable = np.isfinite(bounds[1:]) & (np.diff(bounds) > 0) & (bounds[1:] <= (corrections.max_age or math.inf))
    first, last = analysis.first_length, analysis.last_length
    if first is None and corrections.retention is not None:
        first = middle[np.argmax(larvae > 0)]
    elif first is None:
        first = middle[np.argmax(production * usable)]
        message = (
            f"With no retention curve, the fit starts where production peaks, at {first:g} mm. Check first_length."
        )
        cautions.append(Caution("first_length_chosen", message))
    usable &= middle >= first - 1e-9
    if last is None:  # the logarithm of a mean of very few larvae is biased
        sparse = usable & (larvae < 5) & (np.cumsum(usable) > 3)
        last = middle[sparse][0] - 1e-6 if sparse.any() else middle[-1]
    usable &= middle <= last + 1e-9
    if empty := int(np.sum(usable & (larvae == 0))):
        cautions.append(
            Caution(
                "zero_counts_dropped", f"{empty} classes with no larvae were left out, which can bias mortality low."
            )
        )
    usable &= larvae > 0
    if usable.sum() < 2:
        message = (
            "Fewer than two length classes with larvae lie in the range. Check first_length, last_length and max_age."
        )
        raise EstimationError("too_few_sizes", message)
    return usable, cautions


def _age_nodes(
    bounds: Floats,
    hatch: Floats,
    live: Floats,
    temperature: Floats,
    month: Floats,
    corrections: Corrections,
    analysis: Analysis,
) -> tuple[Floats, Floats]:
    """Ages, and weights that turn P at those ages into each class's mean production: by condition, class and node."""
    if not analysis.length_cv:
        low, days = bounds[:, :-1, None], np.diff(bounds)[..., None]
        return low + days * (_NODES + 1) / 2, np.where(np.isfinite(days) & (days > 0), _NODE_WEIGHTS / 2, 0)
    reach = np.where(np.isfinite(bounds), bounds, 0).max(axis=1, keepdims=True)
    span = np.log(np.maximum(analysis.oldest_age or 4 * reach, hatch) / hatch)
    steps = ((np.arange(_PANELS)[:, None] + (_NODES + 1) / 2) / _PANELS).ravel()
    ages = hatch * np.exp(span * steps)
    days = ages * span * np.tile(_NODE_WEIGHTS, _PANELS) / (2 * _PANELS)
    mean = corrections.growth.length(ages, temperature, month)[:, None, :]
    in_class = np.diff(special.ndtr((live[:, None] / mean - 1) / analysis.length_cv), axis=1)
    return ages[:, None, :], np.nan_to_num(in_class * days[:, None, :] / np.diff(bounds)[..., None], posinf=0)
