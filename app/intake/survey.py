"""A catch table and a table of all tows, joined into one in which every empty tow has a row."""

from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np

from app import limits
from app.catalog.entry import Entry
from app.catalog.fields import Row
from app.intake import tow_layouts
from app.intake.dataset import Dataset, counted_groups, open_source, wanted_by
from app.intake.request import JobRequest
from app.intake.upload import Tables
from app.problems import Problem, Refusal, listing, quote, too_large
from app.tables.column import Reads, columns_of
from app.tables.mapping import Wanted, find
from app.tables.report import Reading
from app.tables.sources import Source, no_rows
from app.tables.typed import Labels, Numbers, Typed, group_numbers
from app.tables.values import read_values
from estimators.result import Indices

_OF_THE_CATCH = ("length", "count")


class _Species(Row):
    species: Annotated[str | None, Reads(("scientific name",), label=True)] = None


@dataclass(frozen=True)
class _Table:
    columns: dict[str, Typed]  # by the estimator's names
    groups: dict[str, Labels]
    row_numbers: Indices
    reading: Reading


def read_survey(entry: Entry, request: JobRequest, tables: Tables) -> Dataset:
    wanted = replace(wanted_by(entry, request), constants={})
    of_tows = replace(
        wanted, columns={name: each for name, each in wanted.columns.items() if name not in _OF_THE_CATCH}
    )
    if extra := request.columns.keys() - entry.columns.keys():
        raise Refusal(
            Problem(
                "unknown_column",
                f"{listing(sorted(extra))} cannot be a column here.",
                "Give it in options.",
                field="columns",
            )
        )
    catch_source = open_source(*tables["data"], request, wanted)
    if catch_source is None:
        raise no_rows("Send the catch as data, or as a file.")
    try:
        of_first_sheet = request.model_copy(
            update={"read": request.read.model_copy(update={"sheet": None, "header_row": None})}
        )
        tow_source = open_source(*tables["tows"], of_first_sheet, of_tows)
        tows = tow_source and _load(tow_source, of_tows, request, catch_source)
    except Refusal as refusal:
        raise Refusal(
            [replace(each, message=f"In tows: {each.message}", field="tows") for each in refusal.problems],
            refusal.status,
        ) from None
    catch = _load(catch_source, replace(wanted, columns=wanted.columns | columns_of(_Species)), request, tow_source)
    _require_one_species(catch)
    columns, groups = _joined(catch, tows) if tows else (catch.columns, catch.groups)

    reading, named = catch.reading, ~catch.columns["tow"].missing
    reading.tows = tows.reading if tows else None
    reading.skip("missing_value", catch.row_numbers[~named].tolist(), reading.columns.get("tow"))
    if "count" in catch.columns:
        reading.skip(
            "missing_value",
            catch.row_numbers[named & catch.columns["count"].missing].tolist(),
            reading.columns["count"],
        )
        named &= ~catch.columns["count"].missing
    reading.rows_used, rows = int(named.sum()), len(columns["tow"])
    table: dict[str, Typed] = {**groups, **columns}
    return Dataset(
        table,
        {name: name for name in entry.columns if name in columns},
        rows,
        counted_groups(table, request.group_by, rows)[1],
        reading,
        [],
    )


def wanted_of_catch(wanted: Wanted, headers: list[str]) -> Wanted:
    """With the extra columns of a known layout. In CalCOFI's, the tow's name is made from them."""
    extras = tow_layouts.extra_columns(headers)
    unnamed = "cruise" in extras and "tow" not in wanted.given
    return replace(
        wanted, columns={name: each for name, each in wanted.columns.items() if name != "tow" or not unnamed} | extras
    )


def _load(source: Source, wanted: Wanted, request: JobRequest, other: Source | None) -> _Table:
    """A header that the request names may be in either table."""

    def is_here(header: str | None) -> bool:
        return (
            header is None or other is None or bool(find(source.headers, [header])) or not find(other.headers, [header])
        )

    given = {name: header for name, header in wanted.given.items() if is_here(header)}
    wanted = replace(
        wanted_of_catch(wanted, source.headers), given=given, group_by=list(filter(is_here, wanted.group_by))
    )
    mapping, cells = source.load(wanted)
    values = read_values(source, cells, mapping, wanted, request.read)
    found = tow_layouts.completed({name: values[at] for name, at in mapping.columns.items()}, source.reading.notes)
    return _Table(
        found, {name: values[at].as_labels() for name, at in mapping.groups.items()}, cells.row_numbers, source.reading
    )


def _require_one_species(catch: _Table) -> None:
    if not isinstance(species := catch.columns.pop("species", None), Labels):
        return
    group = group_numbers(list(catch.groups.values()), len(species))[~species.missing]
    if np.unique(group * len(species.distinct) + species.codes[~species.missing]).size > np.unique(group).size:
        header = catch.reading.columns["species"]
        message = f"The table mixes species: {listing((str(name) for name in species.distinct if name), 5)}."
        raise Refusal(Problem("mixed_species", message, f"Add {quote(header)} to group_by.", column=header))


def _joined(catch: _Table, tows: _Table) -> tuple[dict[str, Typed], dict[str, Labels]]:
    """The catch's rows, then a row with no larvae for every tow in every group that only the catch has."""
    shared = [name for name in catch.groups if name in tows.groups]

    def keys(table: _Table) -> list[tuple[str, ...]]:
        parts = [table.columns["tow"], *(table.groups[name] for name in shared)]
        return list(zip(*(map(str, part.cells(slice(None))) for part in parts), strict=True))

    position: dict[tuple[str, ...], int] = {}
    problems = [
        Problem(
            "repeated_tow",
            f"In tows: row {number} repeats tow {quote(key[0])}.",
            "List each tow once.",
            int(number),
            field="tows",
        )
        for at, (key, number) in enumerate(zip(keys(tows), tows.row_numbers, strict=True))
        if position.setdefault(key, at) != at
    ]
    catch_keys = keys(catch)
    tow_of = np.array([position.get(key, -1) for key in catch_keys])
    problems += [
        Problem(
            "unknown_tow",
            f"Row {catch.row_numbers[at]}: tow {quote(catch_keys[at][0])} is not in tows.",
            "Add it there, or correct its name.",
            int(catch.row_numbers[at]),
            catch.reading.columns.get("tow"),
        )
        for at in np.flatnonzero((tow_of < 0) & ~catch.columns["tow"].missing)[: limits.PROBLEMS_LISTED]
    ]
    if problems:
        raise Refusal(problems)

    own = {name: column for name, column in catch.groups.items() if name not in shared}
    examples = np.unique(group_numbers(list(own.values()), tow_of.size), return_index=True)[1]
    if tow_of.size + examples.size * len(position) > limits.ROWS:
        raise too_large(f"With a row for every tow in every group, the table has more than {limits.ROWS:,} rows.")
    empty = np.tile(np.arange(len(position)), examples.size)
    in_tows = np.append(tow_of, empty)
    in_catch = np.append(np.arange(tow_of.size), np.full(empty.size, -1))
    # Without a count column each row is one larva, and each row that is added is none.
    counts = catch.columns.get("count", Numbers(np.ones(tow_of.size)))
    columns = {name: _rows(column, in_catch) for name, column in catch.columns.items()}
    for name, column in tows.columns.items():
        if name not in columns or not column.missing.all():
            columns[name] = _rows(column, in_tows)
    columns["count"] = Numbers(np.append(counts.values if isinstance(counts, Numbers) else [], np.zeros(empty.size)))
    like = np.append(np.arange(tow_of.size), np.repeat(examples, len(position)))
    groups = {name: _rows(column, like).as_labels() for name, column in own.items()}
    return columns, groups | {name: _rows(column, in_tows).as_labels() for name, column in tows.groups.items()}


def _rows(column: Typed, rows: Indices) -> Typed:
    """These rows; missing where a row is -1."""
    if isinstance(column, Numbers):
        return Numbers(np.append(column.values, np.nan)[rows])
    return Labels.of([*column.distinct, None], np.append(column.codes, len(column.distinct))[rows])
