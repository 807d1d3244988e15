"""The table that a request brings, read and checked for its estimator."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from app import limits
from app.catalog.entry import Entry
from app.intake.doubts import doubts
from app.intake.request import JobRequest
from app.problems import Problem, Refusal, listing, quote, too_large
from app.tables.mapping import COHORT, Mapping, Wanted, find
from app.tables.report import Reading
from app.tables.sources import Records, Source, no_rows, open_file
from app.tables.typed import Labels, Numbers, Typed, group_numbers
from app.tables.values import read_values
from estimators import Caution
from estimators.result import Indices


@dataclass(frozen=True)
class Dataset:
    table: dict[str, Typed]  # by header; a group's column is under its name in group_by
    columns: dict[str, str]  # the header of each of the estimator's columns, and of each option in a column
    rows: int
    groups: int
    reading: Reading
    cautions: list[Caution]  # for every fit


def wanted_by(entry: Entry, request: JobRequest, *, summary: bool = False) -> Wanted:
    automatic = (*entry.required_options, *entry.column_options, *(entry.summary_options if summary else ()))
    constants = {
        name: column
        for name, column in entry.option_columns.items()
        if name in request.columns or (name in automatic and request.options.get(name) is None)
    }
    return Wanted(
        {} if summary else entry.columns, constants, request.columns, request.group_by, entry.matrix, entry.any_of
    )


def open_source(data: Any, file: bytes | None, request: JobRequest, wanted: Wanted) -> Source | None:
    if file is not None:
        return open_file(file, request.read, wanted)
    if data is not None and not isinstance(data, list):
        mend = 'Send a list of rows, such as [{"age": 2, "count": 112}].'
        raise Refusal(Problem("bad_field", f"data is {quote(data)}.", mend, field="data"))
    return Records(data) if data else None


def read_dataset(entry: Entry, request: JobRequest, data: Any, file: bytes | None) -> Dataset:
    wanted, summarised = wanted_by(entry, request), wanted_by(entry, request, summary=True)
    source = open_source(data, file, request, replace(wanted, constants=summarised.constants))
    marker = entry.summary_options[0] if entry.summary_options else None
    if source is None:
        if request.group_by or (entry.columns and request.options.get(marker or "") is None):
            raise no_rows("Send rows as data, or a file" + (f"; or give {marker} with no group_by." if marker else "."))
        return Dataset({}, {}, 0, 1, Reading(format="json"), [])
    if marker in summarised.constants and find(source.headers, summarised.names_of(marker)):
        has_rows = any(find(source.headers, wanted.names_of(name)) for name, c in entry.columns.items() if c.required)
        wanted = wanted if has_rows else summarised

    mapping, cells = source.load(wanted)
    values = read_values(source, cells, mapping, wanted, request.read)
    mapping, cautions = _without_empty_columns(mapping, values, wanted, source.reading)
    columns = source.reading.columns
    table = {name: values[at] for name, at in mapping.groups.items()}
    table |= {columns[name]: values[at] for name, at in mapping.columns.items()}

    if mapping.cohort_from_year:
        table[COHORT] = _cohorts(table[COHORT], table.get(columns.get("age", "")))
    if not table:
        mend = f"Head them with the options' names: {listing(wanted.constants)}."
        raise Refusal(
            Problem("missing_column", "The table has no column that this estimator takes.", mend, field="data")
        )

    usable = np.ones(cells.row_numbers.size, dtype=bool)
    for header in dict.fromkeys(
        [
            *(columns[name] for name, spec in wanted.columns.items() if name in columns and not spec.reads.may_lack),
            *mapping.groups,
        ]
    ):
        source.reading.skip("missing_value", cells.row_numbers[usable & table[header].missing].tolist(), header)
        usable &= ~table[header].missing
    if not usable.any():
        gaps = [entry.column or "" for entry in source.reading.skipped if entry.reason == "missing_value"]
        raise no_rows(f"Every row has a missing value in {listing(gaps)}. Fill them in.")
    source.reading.rows_used = int(usable.sum())

    group, groups = counted_groups(table, request.group_by, usable.size)
    for name in wanted.constants.keys() & columns.keys():
        _require_constant(name, columns[name], table[columns[name]], group, cells.row_numbers)
    cautions += doubts(entry, request, source, table, usable)
    return Dataset(table, columns, usable.size, groups, source.reading, cautions)


def counted_groups(table: dict[str, Typed], group_by: list[str], rows: int) -> tuple[Indices, int]:
    """Each row's group, and how many there are."""
    group = group_numbers([table[name].as_labels() for name in group_by], rows)
    if group.max() >= limits.GROUPS:
        raise too_large(f"group_by makes {group.max() + 1:,} groups, and the limit is {limits.GROUPS:,}.")
    return group, int(group.max()) + 1


def _without_empty_columns(
    mapping: Mapping, values: dict[int, Typed], wanted: Wanted, reading: Reading
) -> tuple[Mapping, list[Caution]]:
    """An optional column with nothing in it is as good as absent, unless that would make each row one fish."""
    kept, cautions = dict(mapping.columns), []
    for name, at in mapping.columns.items():
        if not wanted.all_columns[name].required and name not in ("count", *wanted.given) and values[at].missing.all():
            del kept[name]
            message = f"The column {quote(reading.columns.pop(name))} is empty, and was not used."
            cautions.append(Caution("column_ignored", message))
    return replace(mapping, columns=kept), cautions


def _cohorts(year: Typed, age: Typed | None) -> Labels:
    """The year of hatching: year - age."""
    years = year.as_labels()
    if not isinstance(age, Numbers) or not all(label is None or type(label) is int for label in years.distinct):
        mend = "Give ages, and years as whole numbers; or add a column named cohort."
        raise Refusal(
            Problem("bad_cohort", "Cohorts are year - age, which this table does not give.", mend, column="year")
        )
    return Numbers(np.array(years.distinct, dtype=float)[years.codes] - np.floor(age.values)).as_labels()


def _require_constant(name: str, header: str, column: Typed, group: Indices, row_numbers: Indices) -> None:
    assert isinstance(column, Numbers)
    rows = np.flatnonzero(~column.missing)
    _, first, which = np.unique(group[rows], return_index=True, return_inverse=True)
    leaders = rows[first][which]
    problems = [
        Problem(
            "not_constant",
            f"Row {row_numbers[rows[at]]}, column {quote(header)}: {name} is {column.values[rows[at]]:g} here, "
            f"and {column.values[leaders[at]]:g} in row {row_numbers[leaders[at]]} of the same group.",
            f"Keep {name} the same within a group: add the column that tells them apart to group_by.",
            int(row_numbers[rows[at]]),
            header,
        )
        for at in np.flatnonzero(column.values[rows] != column.values[leaders])[:5]
    ]
    if problems:
        raise Refusal(problems)
