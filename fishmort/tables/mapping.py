"""Which header holds each column that a request needs."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from fishmort.problems import Problem, Refusal, listing, quote
from fishmort.tables import numbers
from fishmort.tables.column import Column
from fishmort.tables.headers import key, text_of

COHORT = "cohort"

# The key of each header that a request could use, and the column that it stands for.
Vocabulary = dict[str, str]


@dataclass(frozen=True)
class Wanted:
    """What a request wants from its table."""

    columns: dict[str, Column]  # a row's own columns
    constants: dict[str, Column] = field(default_factory=dict)  # options that a column may hold
    given: dict[str, str | None] = field(default_factory=dict)  # the request's `columns`
    group_by: Sequence[str] = ()
    matrix: tuple[str, str] | None = None
    any_of: Sequence[str] = ()
    linf: float | None = None  # if the request gives it, it tells bare lengths from bare ages
    other_tables: Sequence[str] = ()  # a sheet of such a name is not the first place to look
    extras: Collection[str] = ()  # the keys of headers that may be of use, even if they are measurements

    @cached_property
    def all_columns(self) -> dict[str, Column]:
        return {**self.columns, **self.constants}

    @cached_property
    def axes(self) -> Sequence[str]:
        """What the classes or single fish of a table with no such header can be: age, length, or either."""
        if self.any_of:
            return [name for name in self.any_of if name in self.columns]
        if self.matrix:
            return [self.matrix[0]] if self.matrix[0] in self.columns else []
        required = [name for name, column in self.columns.items() if column.required]
        return required if required in (["age"], ["length"]) else []

    def axis(self, largest: float) -> str:
        """Which of `axes` bare numbers up to `largest` are."""
        return "length" if "length" in self.axes and self.linf and largest >= 0.4 * self.linf else self.axes[0]

    def names_of(self, name: str) -> Sequence[str]:
        """The headers that would be taken as this column."""
        if name not in self.given:
            return self.all_columns[name].names
        return [header] if (header := self.given[name]) is not None else []

    def header_for(self, name: str) -> str:
        """A header to give a column that has none, so that it is taken as `name`."""
        return self.given.get(name) or name

    @cached_property
    def vocabulary(self) -> Vocabulary:
        words = {key(name): name for name in ("year", *self.group_by)}
        words |= {key(header): name for name in self.all_columns for header in self.names_of(name)}
        words.pop("", None)
        return words


@dataclass(frozen=True)
class Mapping:
    """Positions among the headers."""

    columns: dict[str, int]
    groups: dict[str, int]
    cohort_from_year: bool  # the group `cohort` is at the year column, and age is still to be taken from it
    notes: Sequence[str] = ()

    @property
    def positions(self) -> set[int]:
        return {*self.columns.values(), *self.groups.values()}


def find(headers: Sequence[str], names: Iterable[str]) -> list[int]:
    keys = {key(name) for name in names} - {""}
    return [at for at, header in enumerate(headers) if key(header) in keys]


def _follows_diagonals(headers: Sequence[str], wanted: Wanted) -> bool:
    in_classes = wanted.matrix == ("age", "count") and "year" not in wanted.columns
    return in_classes and COHORT in wanted.group_by and not find(headers, [COHORT])


def map_columns(headers: Sequence[str], wanted: Wanted, first_rows: Sequence[Sequence[Any]]) -> Mapping:
    """`first_rows` show whether a column that a synonym names holds what it should."""
    search = _Search(headers, first_rows)
    columns = {
        name: at
        for name, header in wanted.given.items()
        if header is not None
        and name in wanted.all_columns
        and (at := search.named(header, f"columns.{name}")) is not None
    }
    by_year = _follows_diagonals(headers, wanted)
    groups = {
        name: at
        for name in wanted.group_by
        if (at := search.named("year" if by_year and name == COHORT else name, "group_by")) is not None
    }
    for name, column in wanted.all_columns.items():
        if name in wanted.given and wanted.given[name] is None and column.required:
            search.missing(name)
        elif column.reads.instead_of in columns:
            continue
        elif name not in wanted.given and (at := search.by_name(column, columns.values(), groups.values())) is not None:
            columns[name] = at
    if wanted.any_of and not search.problems and columns.keys().isdisjoint(wanted.any_of):
        search.missing(*wanted.any_of)
    for name, at in columns.items():
        if (first := next(other for other in columns if columns[other] == at)) != name:
            message = f"{quote(headers[at])} is given as both {first} and {name}."
            search.problems.append(
                Problem("ambiguous_column", message, "Give each its own column.", column=headers[at])
            )
    if search.problems:
        raise Refusal(search.problems)
    return Mapping(
        {name: columns[name] for name in wanted.all_columns if name in columns}, groups, by_year, search.notes
    )


@dataclass
class _Search:
    headers: Sequence[str]
    first_rows: Sequence[Sequence[Any]]
    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def _present(self) -> str:
        return f"The table has: {listing(filter(None, self.headers))}."

    def _listed(self, positions: Iterable[int]) -> str:
        return listing(self.headers[at] for at in positions)

    def named(self, header: str, field: str) -> int | None:
        """The column that the request names."""
        found = [at for at, text in enumerate(self.headers) if text == header] or find(self.headers, [header])
        if not found:
            message = f"{field} names {quote(header)}, which is not a column."
            self.problems.append(Problem("unknown_column", message, self._present, column=header, field=field))
        elif len(found) > 1:
            message = f"{field} names {quote(header)}, which fits {self._listed(found)}."
            self.problems.append(
                Problem("ambiguous_column", message, "Rename all but one.", column=header, field=field)
            )
        return found[0] if len(found) == 1 else None

    def by_name(self, column: Column, taken: Collection[int], groups: Collection[int]) -> int | None:
        """Its own name beats a synonym, and a synonym beats a name that only sometimes means it."""
        own = [at for at in find(self.headers, [column.name]) if at not in taken]
        synonyms, rare = (
            [at for at in find(self.headers, names) if at not in (*taken, *groups, *own)]
            for names in (column.reads.synonyms, column.reads.rare_names)
        )
        exact = [at for at in own if self.headers[at] == column.name]
        sound = [[at for at in tier if self._could_hold(column, at)] for tier in (synonyms, rare)]
        found = next(filter(None, [exact, own, *sound, synonyms if column.required else []]), [])
        if len(found) > 1:
            message = f"More than one column could be {column.name}: {self._listed(found)}."
            mend = f"Choose one, as in columns.{column.name} = {quote(self.headers[found[0]])}."
            self.problems.append(Problem("ambiguous_column", message, mend, column=column.name))
        elif not found and column.required:
            self.missing(column.name)
        elif rivals := [at for at in (*own, *synonyms, *rare) if at not in found]:
            self.notes.append(
                f"{self._listed(rivals)} was not taken as {column.name}. To use it, set columns.{column.name}."
            )
        return found[0] if len(found) == 1 else None

    def missing(self, *names: str) -> None:
        mend = f"Name the column {names[0]}, or set columns.{names[0]} to its header. {self._present}"
        message = f"No column was found for {' or '.join(names)}."
        self.problems.append(Problem("missing_column", message, mend, column=names[0]))

    def _could_hold(self, column: Column, at: int) -> bool:
        """Not if a column of numbers has only words, such as flags; nor if counts only number the rows."""
        texts = (numbers.tidy(text_of(row[at])) for row in self.first_rows if at < len(row))
        filled = [text for text in texts if text.casefold() not in numbers.MISSING]
        if not column.numeric or not filled:
            return True
        in_order = [str(number) for number in range(len(filled) + 1)]
        numbers_the_rows = column.name == "count" and len(filled) > 2 and filled in (in_order[1:], in_order[:-1])
        return any(map(numbers.is_class, filled)) and not numbers_the_rows
