"""Larval mortality from raw plankton tows. `larval_production` has the method; this prepares its table."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from estimators.early_life.corrections import Corrections, Points, Preset, corrections
from estimators.early_life.larval_growth import TwoStepGompertz
from estimators.early_life.larval_production import Analysis, Production, Tows, estimate_production
from estimators.early_life.stage_regression import stage_regression
from estimators.inputs import column, column_or_ones, curve, numbered, require, require_choice, require_confidence
from estimators.lengths.classes import length_classes
from estimators.rates import not_declining
from estimators.result import Caution, EstimationError, Floats, Indices, Result
from estimators.tally import tally

MOST_CELLS = 1_000_000  # tows times classes


@np.errstate(all="ignore")
def larval_survey(
    tow: ArrayLike,
    length: ArrayLike,
    count: ArrayLike | None = None,
    *,
    haul_factor: ArrayLike | None = None,
    volume: ArrayLike | None = None,
    depth: ArrayLike | None = None,
    hour: ArrayLike | None = None,
    temperature: ArrayLike | None = None,
    month: ArrayLike | None = None,
    fraction_sorted: ArrayLike | None = None,
    region: ArrayLike | None = None,
    region_area: ArrayLike | None = None,
    preset: Preset = "none",
    growth_rate: float | None = None,
    hatch_length: float | None = None,
    hatch_age: float | None = None,
    growth: Points | None = None,
    gompertz: Mapping[str, float] | None = None,
    shrinkage: Points | None = None,
    retention: Points | None = None,
    avoidance: Points | None = None,
    class_edges: Sequence[float] | None = None,
    max_age: float | None = None,
    class_width: float | None = None,
    first_length: float | None = None,
    last_length: float | None = None,
    hazard: Literal["pareto", "exponential"] = "pareto",
    length_cv: float = 0.0,
    oldest_age: float | None = None,
    region_areas: Mapping[str, float] | None = None,
    default_temperature: float | None = None,
    default_month: float | None = None,
    eggs: Points | None = None,
    egg_break: float = 4.5,
    confidence: float = 0.95,
) -> Result:
    """Production by age, its rate of decline, and production at hatching, per 10 m² of sea surface and day.

    A row is a count at a preserved length in a tow, with that tow's details on at least one of its rows. Give an
    empty tow one row with a count of 0 and a NaN length. Larvae with a NaN length were counted, but not measured.
    """
    require_confidence(confidence)
    require_choice("hazard", hazard, ("pareto", "exponential"))
    require(0 <= length_cv <= 0.5, "length_cv must be from 0 to 0.5.")
    chosen = corrections(
        preset,
        gompertz=gompertz,
        growth=growth,
        growth_rate=growth_rate,
        hatch_age=hatch_age,
        hatch_length=hatch_length,
        shrinkage=shrinkage,
        retention=retention,
        avoidance=avoidance,
        class_edges=class_edges,
        max_age=max_age,
    )
    lengths = column("length", length, allow_nan=True)
    counts = column_or_ones("count", count, lengths.size, whole=True, allow_nan=True)
    names, index = numbered("tow", tow, lengths.size)

    def of_tow(name: str, values: ArrayLike | None, default: float | None = None) -> Floats:
        found = _one_for_each(name, values, index, names, signed=name == "temperature")
        return found if default is None else np.where(np.isnan(found), default, found)

    factor = of_tow("haul_factor", haul_factor)
    details = {
        "haul_factor": np.where(np.isnan(factor), 10 * of_tow("depth", depth) / of_tow("volume", volume), factor)
    }
    if chosen.avoidance is not None:
        details["hour"] = of_tow("hour", hour)
    if isinstance(chosen.growth, TwoStepGompertz):
        details |= {
            "temperature": of_tow("temperature", temperature, default_temperature),
            "month": of_tow("month", month, default_month),
        }
    edges, cautions = _edges(chosen, lengths, counts, class_width)
    table, measured = _count_table(lengths, counts, index, edges)
    details["fraction_sorted"] = of_tow("fraction_sorted", fraction_sorted, 1.0) * measured
    regions, region_of, areas, doubts = _regions(region, of_tow("region_area", region_area), region_areas, index, names)
    keep, gaps = _complete(details, names)
    kept = {
        name: details.get(name, np.zeros(keep.size))[keep]
        for name in ("haul_factor", "hour", "temperature", "month", "fraction_sorted")
    }
    tows = Tows(table[keep], edges, **kept, region=region_of[keep], areas=areas)

    fit = estimate_production(
        tows, chosen, Analysis(hazard, length_cv, oldest_age, first_length, last_length, confidence)
    )
    rate, positive = "beta" if hazard == "pareto" else "Z", int(np.count_nonzero(np.bincount(index, counts > 0)[keep]))
    cautions += [*not_declining(rate, fit.rate.value or 0.0), *fit.cautions, *gaps, *doubts]
    if positive == keep.sum():
        message = (
            "Every tow has larvae. If empty tows were left out, production is too high: add the table of all tows."
        )
        cautions.append(Caution("zeros_missing", message))
    if (youngest := fit.age[fit.used][0]) > 4 * fit.hatch_age:
        message = (
            f"The youngest larvae used are {youngest:.0f} days old, so production at hatch is a long extrapolation."
        )
        cautions.append(Caution("hatch_extrapolated", message))
    if absent := [name for name in ("shrinkage", "retention", "avoidance") if getattr(chosen, name) is None]:
        cautions.append(Caution("uncorrected", f"No correction was made for {', '.join(absent)}."))
    if preset != "none" and avoidance is None:
        message = (
            "The preset's avoidance is that of 3.75 mm larvae. If longer ones avoid the net more, beta is too high."
        )
        cautions.append(Caution("preset_avoidance", message))
    estimates, tables = (
        {rate: fit.rate, "production_at_hatch": fit.at_hatch},
        _tables(fit, tows, chosen, np.array(names)[keep], regions),
    )
    if eggs is not None:
        egg_age, egg_production = curve("eggs", eggs).T
        single = stage_regression(
            np.append(egg_age, fit.age[fit.used]),
            np.append(egg_production, fit.observed[fit.used]),
            breaks=[egg_break],
            hazards=["exponential", hazard],
            errors="multiplicative",
            confidence=confidence,
        )
        estimates |= single.estimates | {"P0": replace(single.estimates["P0"], unit=fit.at_hatch.unit)}
        tables["single_curve"], cautions = single.tables["points"], cautions + single.warnings
    return Result(
        estimates,
        {
            "tows": keep.sum(),
            "positive_tows": positive,
            "larvae_used": np.nansum(tows.count[:, fit.used]),
            "hatch_age": fit.hatch_age,
            "interval_method": "jackknife over tows within regions, with Student's t",
        },
        tables,
        cautions,
    )


def _one_for_each(name: str, values: ArrayLike | None, index: Indices, tows: list[str], signed: bool = False) -> Floats:
    """Each tow's one value, or NaN."""
    low, high = np.full((2, len(tows)), np.nan)
    if values is not None:
        given = column(name, values, rows=index.size, signed=signed, allow_nan=True)
        np.fmin.at(low, index, given)
        np.fmax.at(high, index, given)
    if np.any(high > low):
        message = f"Tow {tows[int(np.argmax(high > low))]} has two values of {name}. Give each tow its own name."
        raise EstimationError("conflicting_tows", message)
    return np.asarray(low)


def _edges(
    chosen: Corrections, lengths: Floats, counts: Floats, class_width: float | None
) -> tuple[Floats, list[Caution]]:
    caught = np.isfinite(lengths) & (counts > 0)
    if not caught.any():
        raise EstimationError("no_catch", "No larvae were measured: every count is zero. Pool more tows.")
    if chosen.class_edges is None or class_width is not None:
        classes = length_classes(tally("length", lengths[caught], counts[caught]), class_width)
        return np.append(classes.middle - classes.width / 2, classes.middle[-1] + classes.width / 2), list(
            classes.cautions
        )
    edges = chosen.class_edges
    outside = counts[caught & ((lengths < edges[0]) | (lengths >= edges[-1]))].sum()
    message = f"{outside:g} larvae lie outside the classes, {edges[0]:g} to {edges[-1]:g} mm, and were left out."
    return edges, [Caution("outside_classes", message)] if outside else []


def _count_table(lengths: Floats, counts: Floats, tow: Indices, edges: Floats) -> tuple[Floats, Floats]:
    """Counts by tow and class, and the share of each tow's larvae that was measured."""
    if (tow.max() + 1) * edges.size > MOST_CELLS:
        raise EstimationError(
            "too_many_sizes", f"Tows times classes exceeds {MOST_CELLS:,}. Use wider classes, or group_by."
        )
    table, inside = np.zeros((tow.max() + 1, edges.size - 1)), (lengths >= edges[0]) & (lengths < edges[-1])
    np.add.at(table, (tow[inside], np.searchsorted(edges, lengths[inside], side="right") - 1), counts[inside])
    total, unmeasured = (
        np.bincount(tow, np.nan_to_num(counts)),
        np.bincount(tow, np.where(np.isnan(lengths), counts, 0)),
    )
    return table, np.where(unmeasured == 0, 1.0, 1 - unmeasured / total)


def _regions(
    region: ArrayLike | None,
    area_of_tow: Floats,
    region_areas: Mapping[str, float] | None,
    index: Indices,
    tows: list[str],
) -> tuple[list[str], Indices, Floats, list[Caution]]:
    if region is None or (region_areas is None and np.isnan(area_of_tow).all()):
        require(region is not None or region_areas is None, "region_areas needs a region column.")
        message = "The regions have no areas, so all tows count alike. Give region_areas."
        return (
            ["all"],
            np.zeros(len(tows), dtype=np.intp),
            np.ones(1),
            [] if region is None else [Caution("regions_pooled", message)],
        )
    names, by_row = numbered("region", region, index.size)
    of_tow = _one_for_each("region", by_row, index, tows).astype(np.intp)
    given = {str(name): area for name, area in (region_areas or {}).items()}
    areas = np.array(
        [
            given.get(name, area)
            for name, area in zip(names, _one_for_each("region_area", area_of_tow, of_tow, names), strict=True)
        ]
    )
    require(
        bool(np.all(areas > 0)), f"region_areas needs an area above 0 for region {names[int(np.argmin(areas > 0))]}."
    )
    unsampled = ", ".join(sorted(given.keys() - set(names)))
    message = f"There are no tows in region {unsampled}, so production is the mean over the others."
    return names, of_tow, areas, [Caution("region_not_sampled", message)] if unsampled else []


def _complete(details: dict[str, Floats], tows: list[str]) -> tuple[Any, list[Caution]]:
    """The tows that have every detail that the corrections need."""
    keep, cautions = np.ones(len(tows), dtype=bool), []
    mends = {
        "haul_factor": "haul_factor, or volume and depth",
        "temperature": "temperature, or default_temperature",
        "month": "month, or default_month",
    }
    for name, values in details.items():
        lacking = keep & ~(np.isfinite(values) & ((values > 0) | (name in ("hour", "temperature"))))
        keep &= ~lacking
        if not keep.any():
            raise EstimationError("missing_column", f"No tow can be weighted: each needs {mends.get(name, name)}.")
        if lacking.any():
            some = ", ".join(np.array(tows)[lacking][:5])
            cautions.append(
                Caution(
                    "tows_skipped", f"{lacking.sum()} tows have no {mends.get(name, name)}, and were left out: {some}."
                )
            )
    return keep, cautions


def _tables(
    fit: Production, tows: Tows, chosen: Corrections, names: Any, regions: list[str]
) -> dict[str, dict[str, Any]]:
    middle, shown = (tows.edges[1:] + tows.edges[:-1]) / 2, np.nansum(tows.count, axis=0) > 0
    lengths = middle[shown]
    parts = {name: np.broadcast_to(part, tows.count.shape)[:, shown].ravel() for name, part in fit.parts.items()}
    by_class = {
        "age": fit.age,
        "larvae": np.nansum(tows.count, axis=0),
        "observed": fit.observed,
        "se": fit.se,
        **fit.curve,
        "used": fit.used,
    }
    return {
        "points": {
            "length": lengths,
            "live_length": chosen.live(lengths),
            **{name: values[shown] for name, values in by_class.items()},
        },
        "regions": {
            "region": np.repeat(regions, lengths.size),
            "length": np.tile(lengths, len(regions)),
            "m": fit.m[:, shown].ravel(),
            "k": fit.k[:, shown].ravel(),
        },
        "weights": {
            "tow": np.repeat(names, lengths.size),
            "length": np.tile(lengths, names.size),
            "count": tows.count[:, shown].ravel(),
            **parts,
        },
    }
