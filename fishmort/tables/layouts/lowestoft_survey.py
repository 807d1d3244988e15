"""ICES Lowestoft survey files: a title and a count of fleets, then for each fleet

its name
first year, last year
two codes, then the start and end of the survey as fractions of the year
first age, last age
a row for each year: effort, then the catch at each age
"""

from collections.abc import Iterable, Iterator, Sequence

from fishmort.problems import Problem, Refusal, quote
from fishmort.tables.cells import Line
from fishmort.tables.headers import is_year
from fishmort.tables.layouts.lowestoft_catch import cells_of, leading_numbers
from fishmort.tables.numbers import parse
from fishmort.tables.report import Reading

_MEND = "Make the fleet's years and ages agree with the rows below them."

Numbered = list[tuple[int, str]]


def recognises(start: Sequence[str]) -> bool:
    lines = [line for line in start[1:12] if line.strip()]
    count = leading_numbers(lines[0]) if lines else []
    return len(count) == 1 and count[0].isdigit() and _opens_a_fleet(lines[1:5])


def as_long_rows(lines: Iterable[str], reading: Reading) -> Iterator[Line]:
    """fleet, year, age, catch over effort, and timing. The count of fleets is often wrong, so it is not used."""
    rest = [(number, line) for number, line in enumerate(lines, start=1) if number > 1 and line.strip("\x1a \t\n,")]
    reading.skip("above_header", [1, rest[0][0]])
    yield rest[1][0], ["fleet", "year", "age", "count", "timing"]
    starts = [at for at in range(1, len(rest)) if _opens_a_fleet([line for _, line in rest[at : at + 4]])]
    for start, end in zip(starts, [*starts[1:], len(rest)], strict=True):
        yield from _fleet(rest[start:end], reading)
    reading.notes.append("count is each catch over that year's effort, and timing is the middle of the survey.")


def _opens_a_fleet(lines: Sequence[str]) -> bool:
    if len(lines) < 4:
        return False
    years, timing, ages = map(leading_numbers, lines[1:])
    return (
        (len(years), len(timing)) == (2, 4)
        and all(map(is_year, years))
        and all(0 <= (parse(fraction, ".") or 0) <= 1 for fraction in timing[2:])
        and len(ages) in (1, 2)
        and all(age.isascii() and age.removeprefix("-").isdigit() and len(age) < 4 for age in ages)
    )


def _fleet(lines: Numbered, reading: Reading) -> Iterator[Line]:
    name = " ".join(lines[0][1].strip(" \t\n,").split())
    years, ages = (range(int(span[0]), int(span[-1]) + 1) for span in (leading_numbers(lines[at][1]) for at in (1, 3)))
    if ages.start < 0:
        reading.notes.append(f"The fleet {quote(name)} is an index of biomass, with no ages, and was passed over.")
        reading.skip("note", [number for number, _ in lines])
        return
    rows = _rows(lines[4:], 1 + len(ages), reading)
    if len(rows) != len(years) or any(len(cells) <= len(ages) for _, cells in rows):
        message = f"The fleet {quote(name)} in row {lines[0][0]} does not have {len(years)} years of {len(ages)} ages."
        raise Refusal(Problem("ragged_row", message, _MEND, row=lines[0][0]))
    if any(len(cells) > 1 + len(ages) for _, cells in rows):
        reading.notes.append(f"The fleet {quote(name)} has numbers past its last age, {ages[-1]}, which were not used.")
    start, end = (parse(fraction, ".") or 0 for fraction in leading_numbers(lines[2][1])[2:])
    for year, (number, (effort, *catches)) in zip(years, rows, strict=True):
        for age, catch in zip(ages, catches, strict=False):
            yield number, [name, str(year), str(age), _rate(catch, effort), (start + end) / 2]


def _rows(lines: Numbered, width: int, reading: Reading) -> list[tuple[int, list[str]]]:
    """A long row may run over several lines."""
    rows: list[tuple[int, list[str]]] = []
    for number, line in lines:
        if not (cells := cells_of(line)):
            reading.skip("note", [number])
        elif rows and len(rows[-1][1]) < width:
            rows[-1][1].extend(cells)
        else:
            rows.append((number, cells))
    return rows


def _rate(catch: str, effort: str) -> float | str:
    """A negative number, or no effort, marks a year or an age that was not surveyed."""
    fish, work = parse(catch, "."), parse(effort, ".")
    if fish is None or work is None:
        return catch if fish is None else effort  # which is refused with its row, unless it is NA
    return fish / work if fish >= 0 and work > 0 else "NA"
