"""Program MARK's recovery matrices: a row of returns for each release, and then the numbers released.

    recovery matrix group=1;
    12 7 3;
       15 6;
    200 250;

The file has no years, so they are numbered from 1.
"""

import re
from collections.abc import Iterable, Iterator

from fishmort.problems import quote
from fishmort.tables.cells import Line, Sheet
from fishmort.tables.layouts.mark_inp import Statement, fault, statements, uncommented
from fishmort.tables.report import Reading

_HEADING = re.compile(r"\s*recovery\s+matrix\s*(?:group\s*=\s*(\d{1,6}))?\s*(;|\Z)", re.IGNORECASE)


def recognises(start: list[str]) -> bool:
    return bool(_HEADING.match(uncommented(start)))


def as_sheet(lines: Iterable[str], reading: Reading) -> Sheet:
    reading.notes.append("The file gives no years, so the first release is year 1.")
    return Sheet(_rows(_matrices(lines)), reading)


def _matrices(lines: Iterable[str]) -> dict[str, list[Statement]]:
    """By group, each with its heading first."""
    matrices: dict[str, list[Statement]] = {}
    current: list[Statement] = []
    for number, words in statements(lines):
        if heading := _HEADING.match(" ".join(words)):
            group = f"group {heading[1] or len(matrices) + 1}"
            if group in matrices:
                raise fault(number, f"starts a second matrix for {group}", "Give each its own number.")
            current = matrices[group] = []
        elif odd := next((word for word in words if not re.fullmatch("[0-9]{1,15}", word)), None):
            raise fault(number, f"has {quote(odd)}", "Write whole numbers, and end each row with a semicolon.")
        current.append((number, words))
    return matrices


def _rows(matrices: dict[str, list[Statement]]) -> Iterator[Line]:
    width = 4 + (len(matrices) > 1)
    yield 0, ["release_year", "recapture_year", "released", "recaptured", "group"][:width]
    for group, matrix in matrices.items():
        releases, (last, released) = matrix[1:-1], matrix[-1]
        if len(released) != len(releases):
            mend = "End the matrix with the number released in each year, and every row with a semicolon."
            raise fault(last, f"ends a matrix of {len(releases)} releases, but has {len(released)} items", mend)
        years = len(releases[0][1])
        for release, (number, returns) in enumerate(releases):
            if len(returns) == years and not any(
                map(int, returns[:release])
            ):  # a square, with zeros before the release
                returns = returns[release:]
            if len(returns) != years - release:
                mend = "Give a number for each year from the release to the last, with 0 where none came back."
                raise fault(number, f"has {len(returns)} years of returns, and should have {years - release}", mend)
            if int(released[release]) or any(map(int, returns)):
                for year, count in enumerate(returns, start=release + 1):
                    yield number, [release + 1, year, int(released[release]), int(count), group][:width]
