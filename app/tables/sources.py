"""From a file or from JSON rows to the columns that a request uses."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any, Protocol

import numpy as np

from app import limits
from app.problems import Problem, Refusal, listing, quote, too_large
from app.tables import body_rows
from app.tables.cells import CellsBuilder, Odd, Sheet, Table, is_blank
from app.tables.delimited import read_text
from app.tables.header_row import class_columns, find_header
from app.tables.headers import text_of
from app.tables.mapping import Mapping, Wanted, map_columns
from app.tables.matrix import Matrix, find_matrix, melt
from app.tables.options import ReadOptions
from app.tables.report import Reading
from app.tables.workbook import is_workbook, read_sheets


class Source(Protocol):
    headers: list[str]
    reading: Reading
    encoding_in_doubt: bool

    def first_rows(self) -> list[Sequence[Any]]:
        """Some rows from the top, as they stand."""

    def map(self, wanted: Wanted) -> Mapping:
        """Where the wanted columns are. This reads no further than the first rows."""

    def load(self, wanted: Wanted) -> tuple[Mapping, Table]:
        """The wanted columns, whole. A source can be loaded once."""


def no_rows(mend: str = "Send a header and at least one row of data.") -> Refusal:
    return Refusal(Problem("no_rows", "The table has no rows of data.", mend, field="data"))


class Records:
    """Rows that came as JSON objects. They are numbered from 1."""

    encoding_in_doubt = False

    def __init__(self, rows: list[Any]) -> None:
        if len(rows) > limits.ROWS:
            raise too_large(f"data has more than {limits.ROWS:,} rows.")
        if not rows:
            raise no_rows("Put at least one row in data.")
        if set(map(type, rows)) != {dict}:
            number, row = next((number, row) for number, row in enumerate(rows, start=1) if not isinstance(row, dict))
            mend = 'Make each row an object, such as {"age": 2, "count": 112}.'
            raise Refusal(Problem("bad_row", f"Row {number} of data is {quote(row)}.", mend, row=number, field="data"))
        self._rows = rows
        self.headers: list[str] = list(dict.fromkeys(chain.from_iterable(rows)))
        self.reading = Reading(format="json")
        _check_width(self.headers)

    def first_rows(self) -> list[Sequence[Any]]:
        return [[_hashable(row.get(header)) for header in self.headers] for row in self._rows[:50]]

    def map(self, wanted: Wanted) -> Mapping:
        return map_columns(self.headers, wanted, exact_wins=True)

    def load(self, wanted: Wanted) -> tuple[Mapping, Table]:
        mapping, columns = self.map(wanted), {}
        for at in mapping.positions:
            values = [row.get(self.headers[at]) for row in self._rows]
            if not set(map(type, values)).isdisjoint((bool, list, dict)):
                values = list(map(_hashable, values))
            columns[at] = CellsBuilder(self.headers[at]).extend(values).build()
        _note_mapping(self.reading, self.headers, mapping)
        return mapping, Table(columns, np.arange(1, len(self._rows) + 1))


@dataclass
class File:
    """A sheet or a text file, with its header found."""

    sheet: Sheet
    position: int
    read: ReadOptions
    headers: list[str] = field(init=False)

    def __post_init__(self) -> None:
        self.reading, self.encoding_in_doubt = self.sheet.reading, self.sheet.encoding_in_doubt
        number, cells = self.sheet.head[self.position]
        self.headers = [text_of(cell) for cell in cells]
        _check_width(self.headers)
        if self.position and not self.headers[0] and class_columns(self.headers):
            # Over a matrix's empty corner, the row above may name the side column.
            above = self.sheet.head[self.position - 1][1]
            if sum(not is_blank(cell) for cell in above) > 1:
                self.headers[0] = text_of(above[0])
        self.reading.header_row = number
        self.reading.skip("above_header", [number for number, _ in self.sheet.head[: self.position]])

    def first_rows(self) -> list[Sequence[Any]]:
        rows = (cells for _, cells in self.sheet.head[self.position + 1 :] if not all(map(is_blank, cells)))
        return [body_rows.padded(cells, len(self.headers)) for cells in islice(rows, 50)]

    def map(self, wanted: Wanted) -> Mapping:
        return self._layout(wanted)[1]

    def load(self, wanted: Wanted) -> tuple[Mapping, Table]:
        matrix, mapping = self._layout(wanted)
        kept = {at for at in mapping.positions if at < len(self.headers)}
        numeric = kept & {at for name, at in mapping.columns.items() if wanted.all_columns[name].numeric}
        if matrix:
            kept, numeric = kept | set(matrix.classes), numeric | set(matrix.classes)
        table = body_rows.collect(self.sheet.lines_after(self.position), self.headers, kept, numeric, self.reading)
        if not table.row_numbers.size:
            raise no_rows()
        if matrix:
            self.reading.across = matrix.across
            table = melt(table, matrix, self.read.empty_is_zero)
        _note_mapping(self.reading, matrix.headers if matrix else self.headers, mapping)
        return mapping, table

    def _layout(self, wanted: Wanted) -> tuple[Matrix | None, Mapping]:
        matrix = find_matrix(self.headers, [text_of(row[0]) for row in self.first_rows()], wanted, self.read)
        return matrix, map_columns(matrix.headers if matrix else self.headers, wanted, exact_wins=False)


def open_file(content: bytes, read: ReadOptions, wanted: Wanted) -> File:
    """For a workbook, the one sheet that has the wanted columns."""
    if is_workbook(content):
        sheets = list(read_sheets(content, read.sheet))
    elif read.sheet is not None:
        raise Refusal(
            Problem("unknown_sheet", "The file is text, and has no sheets.", "Remove read.sheet.", field="read.sheet")
        )
    else:
        sheets = [read_text(content, read, wanted.vocabulary())]
    files = [File(sheet, at, read) for sheet in sheets if (at := _header_position(sheet, read, wanted)) is not None]
    if not files:
        raise no_rows("The file is empty, or read.header_row is past its end. Export it again.")
    fitting = [file for file in files if has_columns(file, wanted)] if len(files) > 1 else files
    if len(fitting) > 1 and any(column.required for column in wanted.columns.values()):
        message = f"More than one sheet has such a table: {listing(file.reading.sheet or '' for file in fitting)}."
        raise Refusal(Problem("ambiguous_sheet", message, "Choose one with read.sheet.", field="read.sheet"))
    return max(fitting or files, key=lambda file: len(file.first_rows()))


def _header_position(sheet: Sheet, read: ReadOptions, wanted: Wanted) -> int | None:
    if read.header_row is not None and sheet.reading.format != "lowestoft":
        return next((at for at, (number, cells) in enumerate(sheet.head) if number == read.header_row and cells), None)
    header = find_header(sheet.head, wanted.vocabulary())
    return header.position if header else None


def has_columns(source: Source, wanted: Wanted) -> bool:
    try:
        source.map(wanted)
    except Refusal as refusal:
        return all(problem.code == "ambiguous_column" for problem in refusal.problems)
    return bool(source.first_rows())


def _hashable(value: Any) -> Any:
    return Odd(value) if isinstance(value, bool) else Odd(quote(value)) if isinstance(value, list | dict) else value


def _check_width(headers: list[str]) -> None:
    if len(headers) > limits.COLUMNS:
        raise too_large(
            f"The table has more than {limits.COLUMNS:,} columns.", "Remove the columns that are not needed."
        )


def _note_mapping(reading: Reading, headers: list[str], mapping: Mapping) -> None:
    reading.columns = {name: headers[at] for name, at in mapping.columns.items()}
    used = mapping.positions
    reading.ignored_columns = [header for at, header in enumerate(headers) if header and at not in used]
