"""ICES Lowestoft files by year and age: a title, two codes, the years, the ages, a layout code, and the values.

Layout 1 has a row for each year, as a catch must. Natural mortality may also have one row for all years (2), one
number (3), or one number for each year (5).
"""

import re
from collections.abc import Iterable, Iterator, Sequence

from fishmort.problems import Problem, Refusal
from fishmort.tables.cells import Line
from fishmort.tables.headers import is_year
from fishmort.tables.numbers import is_number
from fishmort.tables.options import ReadOptions
from fishmort.tables.report import Reading

MISSING = re.compile(r"-1(\.0*)?")  # this format's own mark for a missing value
_MEND = "Make the years and ages in rows 3 and 4 agree with the numbers below them."
_REPEATED = "The file's layout code is not 1, so its values were repeated over the years or the ages."


def recognises(start: Sequence[str]) -> bool:
    codes = [leading_numbers(line) for line in start[1:5]]
    return (
        [len(row) for row in codes] == [2, 2, 2, 1]
        and all(code.isascii() and code.isdigit() and len(code) < 5 for row in codes for code in row)
        and all(map(is_year, codes[1]))
        and codes[3][0] in "12345"
    )


def as_matrix(lines: Iterable[str], read: ReadOptions, reading: Reading) -> Iterator[Line]:
    """The file as a table with years down the side and ages across the top, keeping its row numbers."""
    numbered = enumerate(lines, start=1)
    top = [leading_numbers(line) for _, (_, line) in zip(range(5), numbered, strict=False)]
    years, ages = (range(int(first), int(last) + 1) for first, last in top[2:4])
    code = top[4][0]
    if code not in ("1", "2", "3", "5"):
        message = f"This Lowestoft file has layout code {code}, so it does not hold values by year and age."
        raise Refusal(Problem("unreadable_file", message, "Send a file whose code is 1.", row=5))
    if not years or len(ages) < 2:
        raise Refusal(Problem("unreadable_file", "The range of years or of ages is empty.", _MEND, row=3))

    names = [str(age) for age in ages]
    if read.plus_group is not False:
        names[-1] += "+"
        reading.notes.append(
            f"Lowestoft files do not mark their plus group, so age {ages[-1]} is taken as one. "
            "If it is an ordinary age, set read.plus_group to false."
        )
    reading.skip("above_header", [1, 2, 3, 5])
    yield 4, ["year", *names]

    if code != "1":
        reading.notes.append(_REPEATED)
    by_year, by_age = code in ("1", "5"), code in ("1", "2")
    rows = _rows(numbered, years if by_year else years[:1], len(ages) if by_age else 1, reading)
    for year, number, cells in rows:
        for each in [year] if by_year else years:
            yield number, [str(each), *(cells if by_age else cells * len(ages))]


def refuse_repeated(reading: Reading) -> None:
    """For a table that must be a catch."""
    if _REPEATED in reading.notes:
        message = "This Lowestoft file's layout code is not 1, so it does not hold a catch by year and age."
        raise Refusal(Problem("unreadable_file", message, "Send the catch numbers file, whose code is 1.", row=5))


def _rows(
    numbered: Iterable[tuple[int, str]], years: range, width: int, reading: Reading
) -> Iterator[tuple[int, int, list[str]]]:
    """Each year, the number of its first line, and its cells."""
    remaining, first = list(reversed(years)), 0
    row: list[str] = []
    for number, line in numbered:
        cells = cells_of(line)
        if not cells or (not remaining and not is_number(cells[0])):
            reading.skip("note" if line.strip("\x1a \t\n") else "blank", [number])
            continue
        first, row = first or number, [*row, *cells]  # a long row may run over several lines
        if len(row) > width or not remaining:
            message = f"Row {first} does not fit {len(years)} years of {width} ages."
            raise Refusal(Problem("ragged_row", message, _MEND, row=first))
        if len(row) == width:
            yield remaining.pop(), first, ["NA" if MISSING.fullmatch(cell) else cell for cell in row]
            row, first = [], 0
    if remaining:
        raise Refusal(
            Problem("ragged_row", f"The file ends before the year {remaining[-1]} is complete.", _MEND, row=3)
        )


def cells_of(line: str) -> list[str]:
    """Without the comment that may follow a row. One word among the numbers is kept, as it may be a slip."""
    cells = re.split(r"[#!%(]|//", line)[0].replace(",", " ").replace("\x1a", "").split()
    while cells and not is_number(cells[-1]) and cells[-1] != "NA":
        cells.pop()
    return cells


def leading_numbers(line: str) -> list[str]:
    """The numbers at the start of a line; some files put a remark after them."""
    cells = line[:200].replace(",", " ").split()
    return cells[: next((at for at, cell in enumerate(cells) if not is_number(cell)), len(cells))]
