"""Merged cells. A name, year, station or age belongs to each row that it spans. A count does not."""

from collections.abc import Collection

import numpy as np

from fishmort.problems import Problem, Refusal, quote
from fishmort.tables.cells import Table, is_blank

ADDED_UP = ("count", "frequency", "abundance", "density", "recaptured")


def count_once(table: Table, counts: Collection[int], others: Collection[int]) -> None:
    """A count that spans rows of one class is kept in the first. One that spans several classes is refused."""
    for merge in table.merges:
        at = merge.columns[0]
        start, end = np.searchsorted(table.row_numbers, [merge.rows.start, merge.rows.stop])
        if at not in counts or start == end:
            continue
        cells = table.columns[at]
        if is_blank(cells.values[cells.codes[start]]):
            continue
        several_classes = any(np.ptp(table.columns[other].codes[start:end]) for other in others)
        if several_classes or len(set(counts) & set(merge.columns)) > 1:
            number = merge.rows.start
            message = f"Row {number}, column {quote(cells.header)}: the count is merged over several classes."
            mend = "Unmerge the cells, and give each class its own count, or leave them empty if it is not known."
            raise Refusal(Problem("merged_count", message, mend, number, cells.header))
        if 0.0 not in cells.values:
            cells.values.append(0.0)
        cells.codes[start + 1 : end] = cells.values.index(0.0)
