"""From a file or from JSON rows to the columns that a request uses."""

from collections.abc import Collection, Sequence
from itertools import chain, islice
from typing import Any, Protocol

import numpy as np

from estimators.result import Caution
from fishmort import limits
from fishmort.problems import Problem, Refusal, listing, quote, too_large
from fishmort.tables import archive, body_rows, layouts, merged
from fishmort.tables.cells import CellsBuilder, Odd, Sheet, Table, is_blank
from fishmort.tables.delimited import read_text
from fishmort.tables.layouts import datras, history_rows, stage_columns
from fishmort.tables.layouts.layout import Layout, TextRow
from fishmort.tables.layouts.top_row import as_top_row
from fishmort.tables.mapping import Mapping, Wanted, map_columns
from fishmort.tables.options import ReadOptions
from fishmort.tables.report import Reading
from fishmort.tables.workbook import is_workbook, read_sheets


class Source(Protocol):
    headers: list[str]
    reading: Reading
    encoding_in_doubt: bool
    cautions: list[Caution]
    beside_the_point: Collection[str]

    def first_rows(self) -> list[Sequence[Any]]:
        """Some rows from the top, as they stand."""

    def laid_out_for(self, wanted: Wanted) -> "Source":
        """The same table, as another request would see it."""

    def described(self) -> "Source":
        """With its layout written into `reading`."""

    def map(self, wanted: Wanted) -> Mapping:
        """Where the wanted columns are. This reads no further than the first rows."""

    def load(self, wanted: Wanted) -> tuple[Mapping, Table]:
        """The wanted columns and the spare ones, whole. A source can be loaded once."""


def no_rows(mend: str = "Send a header and at least one row of data.") -> Refusal:
    return Refusal(Problem("no_rows", "The table has no rows of data.", mend, field="data"))


class Records:
    """Rows that came as JSON objects. They are numbered from 1."""

    encoding_in_doubt = False
    beside_the_point: Collection[str] = ()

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
        self.reading = Reading(format="json", layout="long-rows")
        self.cautions: list[Caution] = []
        _check_width(self.headers)

    def first_rows(self) -> list[Sequence[Any]]:
        return [[_hashable(row.get(header)) for header in self.headers] for row in self._rows[:50]]

    def laid_out_for(self, wanted: Wanted) -> "Records":
        return self

    def described(self) -> "Records":
        return self

    def map(self, wanted: Wanted) -> Mapping:
        return map_columns(self.headers, wanted, self.first_rows())

    def load(self, wanted: Wanted) -> tuple[Mapping, Table]:
        mapping, columns = self.map(wanted), {}
        for at in sorted(
            {*mapping.positions, *body_rows.spare_positions(self.headers, mapping.positions, wanted.extras)}
        ):
            values = [row.get(self.headers[at]) for row in self._rows]
            if not set(map(type, values)).isdisjoint((bool, list, dict)):
                values = list(map(_hashable, values))
            builder = CellsBuilder(self.headers[at]).extend(values)
            if at in mapping.positions or not builder.too_varied:
                columns[at] = builder.build()
        note_mapping(self.reading, self.headers, mapping)
        return mapping, Table(columns, np.arange(1, len(self._rows) + 1))

    def as_sheet(self) -> Sheet:
        rows = ([_hashable(row.get(header)) for header in self.headers] for row in self._rows)
        return Sheet(enumerate(chain([self.headers], rows)), Reading(format="json"))


class File:
    """A sheet or a text file, with its layout found."""

    def __init__(self, sheet: Sheet, layout: Layout, read: ReadOptions) -> None:
        _check_width(layout.headers)
        self._sheet, self._layout, self._read = sheet, layout, read
        self.headers, self.reading, self.encoding_in_doubt = layout.headers, sheet.reading, sheet.encoding_in_doubt
        self.cautions, self.beside_the_point = [*sheet.cautions, *layout.cautions], sheet.beside_the_point

    @property
    def is_named(self) -> bool:
        """Whether its headers say what it holds. Such a sheet beats one that is only a block of numbers."""
        return not self._layout.cautions

    def first_rows(self) -> list[Sequence[Any]]:
        rows = (cells for _, cells in self._sheet.head[self._layout.position + 1 :] if not all(map(is_blank, cells)))
        return [body_rows.padded(cells, len(self.headers)) for cells in islice(rows, 50)]

    def laid_out_for(self, wanted: Wanted) -> "File":
        return File(self._sheet, layouts.choose(self._sheet, wanted, self._read) or self._layout, self._read)

    def map(self, wanted: Wanted) -> Mapping:
        return map_columns(self._layout.long_headers or self.headers, wanted, self.first_rows())

    def load(self, wanted: Wanted) -> tuple[Mapping, Table]:
        layout, mapping = self.described()._layout, self.map(wanted)
        own = {at for at in mapping.positions if at < len(self.headers)}
        numeric = own & {at for name, at in mapping.columns.items() if wanted.all_columns[name].numeric}
        lines = self._sheet.lines_after(layout.position)
        kept, numeric = {*own, *layout.spread, *layout.gathered}, {*numeric, *layout.spread}
        table = body_rows.collect(
            lines, self.headers, kept, numeric, self.reading, layout.may_have_units, wanted.extras
        )
        if not table.row_numbers.size:
            raise no_rows()
        counts = {at for name, at in mapping.columns.items() if name in merged.ADDED_UP}
        table.merges = self._sheet.merges
        merged.count_once(table, {*counts, *layout.spread}, own - counts)
        note_mapping(self.reading, layout.long_headers or self.headers, mapping)
        table = layout.reshape(table) if layout.reshape else table
        self.cautions += table.cautions
        self.reading.notes += [caution.message for caution in table.cautions]
        return mapping, table

    def described(self) -> "File":
        layout, reading = self._layout, self.reading
        above = [number for number, _ in self._sheet.head[: layout.position + 1]]
        reading.header_row = (above.pop() or None) if layout.has_header else None
        reading.layout, reading.across = reading.layout or layout.name, layout.across
        reading.skip("above_header", above)
        reading.notes += [caution.message for caution in self.cautions]
        return self


def open_records(rows: list[Any], read: ReadOptions, wanted: Wanted) -> Source:
    """Rows from JSON or a data frame are long rows, unless their names are those of a layout that is reshaped."""
    records = Records(rows)
    if datras.recognises(records.headers):
        return _one_of([records.as_sheet()], read, wanted)
    spread = as_top_row(TextRow(0, records.headers)) or stage_columns.stages_among(records.headers, wanted)
    if read.across or history_rows.may_be_built(wanted) or spread:
        layout = layouts.choose(sheet := records.as_sheet(), wanted, read)
        if layout and layout.reshape and layout.position == 0:
            return File(sheet, layout, read)
    return records


def open_file(content: bytes, read: ReadOptions, wanted: Wanted) -> File:
    """For a workbook or a zip, the one sheet or file that has the wanted columns."""
    archive.refuse_r_data(content)
    if (members := archive.text_files_in(content, read.sheet)) is not None:
        sheets = [read_text(member, read, wanted.vocabulary) for member in members.values()]
        for name, sheet in zip(members, sheets, strict=True):
            sheet.reading.sheet, sheet.reading.sheets = name, list(members)
    elif is_workbook(content):
        sheets = list(read_sheets(content, read.sheet))
    elif read.sheet is not None:
        raise Refusal(
            Problem("unknown_sheet", "The file is text, and has no sheets.", "Remove read.sheet.", field="read.sheet")
        )
    else:
        sheets = [read_text(content, read, wanted.vocabulary)]
    return _one_of(sheets, read, wanted)


def _one_of(sheets: list[Sheet], read: ReadOptions, wanted: Wanted) -> File:
    files, refusals = [], []
    for sheet in sheets:
        try:
            if sheet.head and datras.recognises(sheet.head[0][1]):
                sheet = datras.as_long_rows(sheet, wanted, read)
            if layout := layouts.choose(sheet, wanted, read):
                files.append(File(sheet, layout, read))
        except Refusal as refusal:
            refusals.append(refusal)
    fitting = [file for file in files if has_columns(file, wanted)] if len(sheets) > 1 else files
    fitting = [file for file in fitting if file.is_named] or fitting
    fitting = [
        file for file in fitting if (file.reading.sheet or "").strip().casefold() not in wanted.other_tables
    ] or fitting
    if not files or (refusals and not fitting):
        raise (
            refusals[0]
            if refusals
            else no_rows("The file is empty, or read.header_row is past its end. Export it again.")
        )
    if len(fitting) > 1 and any(column.required for column in wanted.columns.values()):
        message = f"More than one sheet has such a table: {listing(file.reading.sheet or '' for file in fitting)}."
        raise Refusal(Problem("ambiguous_sheet", message, "Choose one with read.sheet.", field="read.sheet"))
    return max(fitting or files, key=lambda file: len(file.first_rows()))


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


def note_mapping(reading: Reading, headers: list[str], mapping: Mapping) -> None:
    reading.columns = {name: headers[at] for name, at in mapping.columns.items()}
    used = mapping.positions
    reading.ignored_columns = [header for at, header in enumerate(headers) if header and at not in used]
    reading.notes += [note for note in mapping.notes if note not in reading.notes]
