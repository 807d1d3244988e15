"""A matrix, with ages, lengths or years across the top, turned into a row for each cell."""

from dataclasses import dataclass

import numpy as np

from app import limits
from app.problems import Problem, Refusal, too_large
from app.tables import headers as header_text
from app.tables.cells import Cells, CellsBuilder, Table, is_blank
from app.tables.header_row import class_columns
from app.tables.mapping import Wanted, find
from app.tables.options import ReadOptions


@dataclass(frozen=True)
class Matrix:
    across: str
    classes: dict[int, str]  # by position
    # The long table's headers: the file's own, emptied where a class stood, then `across` and the cells.
    headers: list[str]


def find_matrix(headers: list[str], first_column: list[str], wanted: Wanted, read: ReadOptions) -> Matrix | None:
    positions = class_columns(headers)
    if wanted.matrix is None or not positions:
        if read.across:
            message = "read.across is set, but this table or this estimator has no matrix of classes."
            mend = "Put rising numbers across the top, or remove read.across."
            raise Refusal(Problem("not_a_matrix", message, mend, field="read.across"))
        return None
    axis, value = wanted.matrix
    if axis not in wanted.columns:
        return None
    parts = {at: parsed for at in positions if (parsed := header_text.as_class(headers[at]))}
    side = ["" if at in parts or header_text.is_total(name) else name for at, name in enumerate(headers)]
    if corner := header_text.corner(side[0]):
        side[0] = corner
    has_axis, has_value = (bool(find(side, wanted.names_of(name))) for name in (axis, value))
    if has_axis and has_value and not read.across:
        return None

    stated = {kind for _, kind in parts.values() if kind}
    if read.across:
        across = read.across
    elif all(header_text.is_year(text) for text, _ in parts.values()):
        across = "year"
    elif has_axis:
        across = "column" if not stated or find(list(stated), wanted.names_of(axis)) else min(stated)
    else:
        across = min(stated, default=next(iter(wanted.names_of(axis)), axis))
    if not headers[0] and 0 not in parts:
        if not has_axis and not find([across], wanted.names_of(axis)):
            side[0] = axis
        else:
            side[0] = "year" if any(map(header_text.is_year, first_column)) else "row"
    for at in find(side, wanted.names_of(value)):  # a margin, such as each year's n
        side[at] = ""
    cells = next(iter(wanted.names_of(value)), value)
    return Matrix(across, {at: text for at, (text, _) in parts.items()}, [*side, across, cells])


def melt(table: Table, matrix: Matrix, empty_is_zero: bool) -> Table:
    rows, classes = table.row_numbers.size, len(matrix.classes)
    if rows * classes > limits.ROWS:
        raise too_large(f"The matrix has more than {limits.ROWS:,} cells.")
    columns = {
        at: Cells(matrix.headers[at], cells.values, np.repeat(cells.codes, classes))
        for at, cells in table.columns.items()
        if at not in matrix.classes
    }
    parts = [table.columns[at] for at in matrix.classes]
    values = (value for part in parts for value in part.values)
    merged = (
        CellsBuilder(matrix.headers[-1]).extend(0.0 if empty_is_zero and is_blank(v) else v for v in values).build()
    )
    starts = np.cumsum([0, *(len(part.values) for part in parts[:-1])])
    merged.codes = merged.codes[np.column_stack([part.codes for part in parts]) + starts].ravel()
    which = np.tile(np.arange(classes), rows)
    columns[len(matrix.headers) - 2] = Cells(matrix.across, list(matrix.classes.values()), which)
    columns[len(matrix.headers) - 1] = merged
    under = Cells("", [part.header for part in parts], which)
    return Table(columns, np.repeat(table.row_numbers, classes), (merged, under))
