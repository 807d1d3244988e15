"""Counts by tow and size, with the zeros that a table of positive catches leaves out."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from estimators.arguments.checks import column, column_or_ones, numbered
from estimators.result import Caution, EstimationError, Flags, Floats, Indices

MAX_SIZES = 500
MAX_TOW_SIZE_PAIRS = 5_000_000


@dataclass(frozen=True)
class TowCatches:
    sizes: Floats  # distinct and rising
    size: Indices  # by row, into `sizes`
    count: Floats
    weight: Floats
    tow: Indices | None  # by row, numbered from 0
    cautions: list[Caution]


def tow_catches(size: ArrayLike, count: ArrayLike, weight: ArrayLike | None, tow: ArrayLike | None) -> TowCatches:
    """A NaN count or weight marks a size that was not recorded in a tow: it is left out, never made a zero."""
    given = column("size", size)
    counts = column("count", count, rows=given.size, whole=True, allow_nan=True)
    weights = column_or_ones("weight", weight, given.size, positive=True, allow_nan=True)
    sizes, size_index = np.unique(given, return_inverse=True)
    if sizes.size > MAX_SIZES:
        message = f"There are {sizes.size} distinct sizes, and the limit is {MAX_SIZES}. Sort them into classes."
        raise EstimationError("too_many_sizes", message)
    known = ~np.isnan(counts + weights)
    if tow is None:
        message = (
            "Without a tow column the sizes are taken as independent, so the intervals are likely too narrow. "
            "Add the tow that each count came from."
        )
        cautions = [Caution("sizes_assumed_independent", message)]
        return TowCatches(sizes, size_index[known], counts[known], weights[known], None, cautions)

    labels, tow_index = numbered("tow", tow, given.size)
    if len(labels) * sizes.size > MAX_TOW_SIZE_PAIRS:
        message = f"Tows times sizes exceeds {MAX_TOW_SIZE_PAIRS:,}. Use wider size classes, or group_by."
        raise EstimationError("too_many_sizes", message)
    shape, cell = (len(labels), sizes.size), (tow_index, size_index)
    catch, lightest, heaviest = np.zeros(shape), np.full(shape, np.inf), np.zeros(shape)
    listed: Flags = np.zeros(shape, dtype=bool)
    listed[cell] = True
    np.add.at(catch, cell, np.where(known, counts, np.nan))
    np.fmin.at(lightest, cell, weights)
    np.fmax.at(heaviest, cell, weights)
    if (clash := np.argwhere(heaviest > lightest * (1 + 1e-9))).size:
        message = (
            f"Tow {labels[clash[0, 0]]} has two weights at size {sizes[clash[0, 1]]:g}. "
            "If these are different tows, give them different names, or use group_by."
        )
        raise EstimationError("conflicting_weights", message)

    cautions = []
    if absent := int((~listed).sum()):
        of_tow = heaviest.max(axis=1)
        # A weight is known to belong to the tow, whatever the size, only if the table shows that it does.
        by_tow = np.all(of_tow <= lightest.min(axis=1) * (1 + 1e-9)) and listed.sum(axis=1).max() > 1
        if weight is None or by_tow:
            heaviest = np.where(listed, heaviest, of_tow[:, None])
            message = (
                f"{absent} pairs of tow and size have no row, and were counted as zero at the tow's weight. "
                "Tows that caught nothing at all must be listed, or theta1 is too high."
            )
            cautions.append(Caution("zeros_added", message))
        else:
            message = (
                f"{absent} pairs of tow and size have no row, and were left out because their weights are unknown. "
                "If they were empty, add them with a count of 0: leaving them out biases mortality low."
            )
            cautions.append(Caution("missing_sizes", message))
    tows, columns = np.nonzero((heaviest > 0) & ~np.isnan(catch))
    return TowCatches(sizes, columns, catch[tows, columns], heaviest[tows, columns], tows, cautions)
