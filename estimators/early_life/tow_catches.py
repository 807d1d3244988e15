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

    @property
    def totals(self) -> Floats:
        """The catch of each size."""
        return np.asarray(np.bincount(self.size, self.count, self.sizes.size))

    @property
    def per_weight(self) -> Floats:
        """The catch of each size, over the weight of its tows."""
        return self.totals / np.bincount(self.size, self.weight, self.sizes.size)


@dataclass(frozen=True)
class _Grid:
    """A row for each tow and a column for each size."""

    listed: Flags
    catch: Floats  # NaN where it was not recorded
    lightest: Floats  # of the weights given; infinite where there is none
    heaviest: Floats  # 0 where there is none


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
    grid = _grid(labels, sizes, (tow_index, size_index), np.where(known, counts, np.nan), weights)
    cell_weights, cautions = _weights_with_zeros(grid, weighted=weight is not None)
    tows, columns = np.nonzero((cell_weights > 0) & ~np.isnan(grid.catch))
    return TowCatches(sizes, columns, grid.catch[tows, columns], cell_weights[tows, columns], tows, cautions)


def _grid(labels: list[str], sizes: Floats, cell: tuple[Indices, Indices], counts: Floats, weights: Floats) -> _Grid:
    """Rows of one tow and size add up, and must agree on their weight."""
    if len(labels) * sizes.size > MAX_TOW_SIZE_PAIRS:
        message = f"Tows times sizes exceeds {MAX_TOW_SIZE_PAIRS:,}. Use wider size classes, or group_by."
        raise EstimationError("too_many_sizes", message)
    shape = (len(labels), sizes.size)
    catch, lightest, heaviest = np.zeros(shape), np.full(shape, np.inf), np.zeros(shape)
    listed: Flags = np.zeros(shape, dtype=bool)
    listed[cell] = True
    np.add.at(catch, cell, counts)
    np.fmin.at(lightest, cell, weights)
    np.fmax.at(heaviest, cell, weights)
    if (clash := np.argwhere(heaviest > lightest * (1 + 1e-9))).size:
        message = (
            f"Tow {labels[clash[0, 0]]} has two weights at size {sizes[clash[0, 1]]:g}. "
            "If these are different tows, give them different names, or use group_by."
        )
        raise EstimationError("conflicting_weights", message)
    return _Grid(listed, catch, lightest, heaviest)


def _weights_with_zeros(grid: _Grid, weighted: bool) -> tuple[Floats, list[Caution]]:
    """Each cell's weight. A cell with no row takes its tow's weight if that is known, and otherwise 0."""
    absent = int((~grid.listed).sum())
    if not absent:
        return grid.heaviest, []
    of_tow = grid.heaviest.max(axis=1)
    # A weight is known to belong to the tow, whatever the size, only if the table shows that it does.
    by_tow = np.all(of_tow <= grid.lightest.min(axis=1) * (1 + 1e-9)) and grid.listed.sum(axis=1).max() > 1
    if by_tow or not weighted:
        message = (
            f"{absent} pairs of tow and size have no row, and were counted as zero at the tow's weight. "
            "Tows that caught nothing at all must be listed, or theta1 is too high."
        )
        return np.where(grid.listed, grid.heaviest, of_tow[:, None]), [Caution("zeros_added", message)]
    message = (
        f"{absent} pairs of tow and size have no row, and were left out because their weights are unknown. "
        "If they were empty, add them with a count of 0: leaving them out biases mortality low."
    )
    return grid.heaviest, [Caution("missing_sizes", message)]
