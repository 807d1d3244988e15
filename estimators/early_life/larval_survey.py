"""Larval mortality from plankton tows. `larval_production` has the method, and `larval_rows` sorts its input."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from estimators.arguments import glossary
from estimators.arguments.checks import (
    column,
    column_or_ones,
    curve,
    numbered,
    require,
    require_choice,
    require_confidence,
)
from estimators.arguments.docstrings import documented
from estimators.early_life.anchovy import outside_the_preset
from estimators.early_life.corrections import Corrections, Points, Preset, corrections
from estimators.early_life.larval_growth import TwoStepGompertz
from estimators.early_life.larval_production import Analysis, Production, Tows, estimate_production
from estimators.early_life.larval_rows import class_edges_for, count_table, one_for_each, regions_of, usable_tows
from estimators.early_life.stage_regression import stage_regression
from estimators.numerics.rates import decline_cautions, from_zero
from estimators.result import Caution, Floats, Result


@documented(glossary.CORRECTIONS)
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

    Parameters
    ----------
    tow
        The tow's name.
    length
        Preserved length in mm. Empty for a tow with no larvae, or for larvae that were not measured.
    count
        The number of larvae. Without this column, each row is one larva.
    haul_factor
        The standard haul factor: 10 · depth/volume.
    volume
        Water strained, in m³.
    depth
        The tow's greatest depth, in m.
    hour
        Local time of day, from 0 to 24.
    temperature
        Water temperature, in °C.
    month
        The month, from 1 to 12.
    fraction_sorted
        The fraction of the sample that was sorted; it may differ by length. By default 1.
    region
        The tow's region.
    region_area
        That region's area.
    class_width
        Sort lengths into classes this wide, in place of class_edges.
    first_length
        The midpoint of the first class used.
    last_length
        The midpoint of the last. By default, where a class has under five larvae.
    hazard
        Mortality that falls with age, or is constant.
    length_cv
        The cv of length at age. Above 0, each class is fitted as a mixture of ages.
    oldest_age
        With length_cv: the age past which no larva is caught.
    region_areas
        Each region's area, by its name.
    default_temperature
        For tows that have no temperature.
    default_month
        For tows that have no month.
    eggs
        Rows of [age in days, eggs per 10 m² per day]. Adds Lo's single curve.
    egg_break
        With eggs: the age at which the single curve changes hazard.

    Estimates
    ---------
    beta
        The Pareto coefficient: mortality at age t is beta/t.
    Z
        With the exponential hazard, mortality per day.
    production_at_hatch
        Larvae that hatch under 10 m² of sea each day.
    alpha1, beta2, P0
        With eggs: the rates of Lo's single curve, and production at spawning.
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
    counts = column_or_ones("count", count, lengths.size, allow_nan=True)
    names, index = numbered("tow", tow, lengths.size)

    def of_tow(name: str, values: ArrayLike | None, default: float | None = None) -> Floats:
        found = one_for_each(name, values, index, names, signed=name == "temperature")
        return found if default is None else np.where(np.isnan(found), default, found)

    factor, depths, volumes = of_tow("haul_factor", haul_factor), of_tow("depth", depth), of_tow("volume", volume)
    faults = {
        "no volume (give haul_factor, or volume and depth)": np.isnan(factor) & ~(volumes > 0),
        "no depth (give haul_factor, or volume and depth)": np.isnan(factor) & ~(depths > 0),
        "a haul_factor of 0": factor == 0,
    }
    factor = np.where(np.isnan(factor), 10 * depths / volumes, factor)
    hours = temperatures = months = np.zeros(len(names))  # unless a correction needs them
    if chosen.avoidance is not None:
        hours = of_tow("hour", hour)
        faults["no hour"] = np.isnan(hours)
    if by_temperature := isinstance(chosen.growth, TwoStepGompertz):
        temperatures, months = (
            of_tow("temperature", temperature, default_temperature),
            of_tow("month", month, default_month),
        )
        faults["no temperature (give default_temperature)"] = np.isnan(temperatures)
        faults["no month (give default_month)"] = ~(months > 0)

    edges, cautions = class_edges_for(chosen, lengths, counts, class_width)
    fractions = column_or_ones("fraction_sorted", fraction_sorted, lengths.size, positive=True, allow_nan=True)
    table = count_table(lengths, counts, fractions, index, edges)
    faults["larvae, but none that was measured"] = table.none_measured
    regions, region_of, areas, doubts = regions_of(
        region, of_tow("region_area", region_area), region_areas, index, names
    )
    keep, gaps = usable_tows(faults, names)
    tows = Tows(table.count, edges, factor, hours, temperatures, months, table.fraction, region_of, areas).only(keep)
    cautions += table.cautions
    if by_temperature:
        with_larvae = np.nansum(tows.count, axis=1) > 0
        cautions += _temperature_cautions(tows.temperature)
        if preset != "none" and gompertz is None:
            cautions += outside_the_preset(tows.temperature[with_larvae], tows.month[with_larvae])

    fit = estimate_production(
        tows, chosen, Analysis(hazard, length_cv, oldest_age, first_length, last_length, confidence)
    )
    rate, positive = "beta" if hazard == "pareto" else "Z", int(np.count_nonzero(np.bincount(index, counts > 0)[keep]))
    cautions += [*decline_cautions(rate, fit.rate), *fit.cautions, *_lack_of_fit(fit, edges), *gaps, *doubts]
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
        {rate: from_zero(fit.rate), "production_at_hatch": fit.at_hatch},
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


def _lack_of_fit(fit: Production, edges: Floats) -> list[Caution]:
    """Two broods, or a net that misses some sizes, leave several classes far from any one curve."""
    residual = np.abs(np.log(fit.observed / fit.curve["fitted"]))
    far = fit.used & (residual > np.log(2)) & (residual > 3 * fit.se / fit.observed)
    if far.sum() < max(3, fit.used.sum() / 5):
        return []
    message = (
        f"{far.sum()} of {fit.used.sum()} classes, from {edges[:-1][far][0]:g} mm, lie more than twofold from the "
        "curve. The larvae may be of two broods, or the hazard may not suit them. Look at the plot, and set "
        "first_length and last_length to a range that falls steadily."
    )
    return [Caution("lack_of_fit", message, "serious")]


def _temperature_cautions(temperature: Floats) -> list[Caution]:
    impossible = temperature[(temperature < -2.5) | (temperature > 35)]
    message = f"{impossible.size} tows have a temperature that no sea has, such as {impossible.max(initial=-273):g}."
    return [Caution("check_units", f"{message} Give it in °C, not °F.")] if impossible.size else []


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
