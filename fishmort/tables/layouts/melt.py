"""Columns turned into a row for each cell."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from fishmort import limits
from fishmort.problems import too_large
from fishmort.tables.cells import Cells, CellsBuilder, Table


def melt(
    table: Table,
    spread: Sequence[int],
    headers: list[str],
    labels: list[list[str]],
    cell: Callable[[Any], Any] = lambda value: value,
) -> Table:
    """`headers` end with a name for each list of `labels`, which label the `spread` columns, and one for the cells."""
    rows, width = table.row_numbers.size, len(spread)
    if rows * width > limits.ROWS:
        raise too_large(f"The matrix has more than {limits.ROWS:,} cells.")
    columns = {
        at: Cells(headers[at], cells.values, np.repeat(cells.codes, width))
        for at, cells in table.columns.items()
        if at not in spread and headers[at]
    }
    which = np.tile(np.arange(width), rows)
    for at, names in enumerate(labels, start=len(headers) - 1 - len(labels)):
        columns[at] = CellsBuilder(headers[at]).extend(names).build().take(which)

    parts = [table.columns[at] for at in spread]
    merged = CellsBuilder(headers[-1]).extend(cell(value) for part in parts for value in part.values).build()
    starts = np.cumsum([0, *(len(part.values) for part in parts[:-1])])
    merged.codes = merged.codes[np.column_stack([part.codes for part in parts]) + starts].ravel()
    columns[len(headers) - 1] = merged
    under = Cells("", [part.header for part in parts], which)
    return Table(columns, np.repeat(table.row_numbers, width), (merged, under))


def only(table: Table, rows: Any) -> Table:
    """These rows of a melted table."""
    assert table.matrix_cells
    columns = {at: cells.take(rows) for at, cells in table.columns.items()}
    return Table(columns, table.row_numbers[rows], (columns[max(columns)], table.matrix_cells[1].take(rows)))
