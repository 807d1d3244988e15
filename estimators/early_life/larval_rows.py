"""The rows of a larval catch, sorted into tows, length classes and regions."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from estimators.early_life.corrections import Corrections
from estimators.inputs import column, numbered, require
from estimators.lengths.classes import length_classes
from estimators.result import Caution, EstimationError, Floats, Indices
from estimators.tally import tally

MOST_CELLS = 1_000_000  # tows times classes


def one_for_each(name: str, values: ArrayLike | None, index: Indices, tows: list[str], signed: bool = False) -> Floats:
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


def class_edges_for(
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


def count_table(lengths: Floats, counts: Floats, tow: Indices, edges: Floats) -> tuple[Floats, Floats]:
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


def regions_of(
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
    of_tow = one_for_each("region", by_row, index, tows).astype(np.intp)
    given = {str(name): area for name, area in (region_areas or {}).items()}
    areas = np.array(
        [
            given.get(name, area)
            for name, area in zip(names, one_for_each("region_area", area_of_tow, of_tow, names), strict=True)
        ]
    )
    require(
        bool(np.all(areas > 0)), f"region_areas needs an area above 0 for region {names[int(np.argmin(areas > 0))]}."
    )
    unsampled = ", ".join(sorted(given.keys() - set(names)))
    message = f"There are no tows in region {unsampled}, so production is the mean over the others."
    return names, of_tow, areas, [Caution("region_not_sampled", message)] if unsampled else []


def complete_tows(details: dict[str, Floats], tows: list[str]) -> tuple[Any, list[Caution]]:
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
