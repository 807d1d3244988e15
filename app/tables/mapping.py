"""Which header holds each column that a request needs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from app.problems import Problem, Refusal, listing, quote
from app.tables.column import Column
from app.tables.header_row import Vocabulary
from app.tables.headers import key

COHORT = "cohort"


@dataclass(frozen=True)
class Wanted:
    """What a request wants from its table."""

    columns: dict[str, Column]  # a row's own columns
    constants: dict[str, Column] = field(default_factory=dict)  # options that a column may hold
    given: dict[str, str | None] = field(default_factory=dict)  # the request's `columns`
    group_by: Sequence[str] = ()
    matrix: tuple[str, str] | None = None
    any_of: Sequence[str] = ()

    @property
    def all_columns(self) -> dict[str, Column]:
        return {**self.columns, **self.constants}

    def names_of(self, name: str) -> Sequence[str]:
        """The headers that would be taken as this column."""
        if name not in self.given:
            return self.all_columns[name].names
        return [header] if (header := self.given[name]) is not None else []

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

    @property
    def positions(self) -> set[int]:
        return {*self.columns.values(), *self.groups.values()}


def find(headers: Sequence[str], names: Iterable[str]) -> list[int]:
    keys = {key(name) for name in names} - {""}
    return [at for at, header in enumerate(headers) if key(header) in keys]


def _follows_diagonals(headers: Sequence[str], wanted: Wanted) -> bool:
    in_classes = wanted.matrix == ("age", "count") and "year" not in wanted.columns
    return in_classes and COHORT in wanted.group_by and not find(headers, [COHORT])


def map_columns(headers: Sequence[str], wanted: Wanted, *, exact_wins: bool) -> Mapping:
    """With `exact_wins`, as for JSON, a header that is a column's own name beats its synonyms."""
    problems: list[Problem] = []
    present = f"The table has: {listing(filter(None, headers))}."

    def named(header: str, field: str) -> int | None:
        found = [at for at, text in enumerate(headers) if text == header] or find(headers, [header])
        if not found:
            message = f"{field} names {quote(header)}, which is not a column."
            problems.append(Problem("unknown_column", message, present, column=header, field=field))
        elif len(found) > 1:
            message = f"{field} names {quote(header)}, which fits {listing(headers[at] for at in found)}."
            problems.append(Problem("ambiguous_column", message, "Rename all but one.", column=header, field=field))
        return found[0] if len(found) == 1 else None

    columns = {
        name: at
        for name, header in wanted.given.items()
        if header is not None and name in wanted.all_columns and (at := named(header, f"columns.{name}")) is not None
    }
    by_year = _follows_diagonals(headers, wanted)
    groups = {
        name: at
        for name in wanted.group_by
        if (at := named("year" if by_year and name == COHORT else name, "group_by")) is not None
    }
    for name, column in wanted.all_columns.items():
        if wanted.given.get(name) is not None:
            continue
        own = find(headers, wanted.names_of(name)[:1])
        found = [at for at in find(headers, wanted.names_of(name)) if at in own or at not in groups.values()]
        found = [at for at in found if at not in columns.values()]
        if exact_wins:
            found = [at for at in found if headers[at] == name] or found
        if len(found) == 1:
            columns[name] = found[0]
        elif found:
            message = f"More than one column could be {name}: {listing(headers[at] for at in found)}."
            mend = f"Choose one, as in columns.{name} = {quote(headers[found[0]])}."
            problems.append(Problem("ambiguous_column", message, mend, column=name))
        elif column.required:
            mend = f"Name the column {name}, or set columns.{name} to its header. {present}"
            problems.append(Problem("missing_column", f"No column was found for {name}.", mend, column=name))
    if wanted.any_of and not problems and columns.keys().isdisjoint(wanted.any_of):
        message = f"No column was found for {' or '.join(wanted.any_of)}."
        problems.append(
            Problem("missing_column", message, f"Name one so, or set columns. {present}", column=wanted.any_of[0])
        )
    for name, at in columns.items():
        if (first := next(other for other in columns if columns[other] == at)) != name:
            message = f"{quote(headers[at])} is given as both {first} and {name}."
            problems.append(Problem("ambiguous_column", message, "Give each its own column.", column=headers[at]))
    if problems:
        raise Refusal(problems)
    return Mapping({name: columns[name] for name in wanted.all_columns if name in columns}, groups, by_year)
