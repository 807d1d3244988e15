"""Which of a file's first rows names the columns."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, zip_longest

from app.tables import headers, numbers
from app.tables.cells import Line, is_blank

# The key of each header that a request could use, and the column that it stands for.
Vocabulary = dict[str, str]

_SEARCHED = 100


@dataclass(frozen=True)
class Candidate:
    position: int
    filled: int
    matches: int  # columns of the request that it names
    numbers: int
    units: int
    classes: bool  # it runs through ages, lengths or years, as the top of a matrix does


def find_header(head: Sequence[Line], vocabulary: Vocabulary) -> Candidate | None:
    """The row, as wide as the data, that names most of the request's columns."""
    rows = [
        _describe(position, cells, vocabulary)
        for position, (_, cells) in enumerate(head[:_SEARCHED])
        if not all(map(is_blank, cells))
    ]
    if not rows:
        return None
    widths = Counter(row.filled for row in rows if row.numbers) or Counter([rows[0].filled])
    width = max(widths, key=lambda filled: (widths[filled], filled))
    wide = [row for row in rows if 2 * row.filled > width or row.matches > 1 or row.classes]
    named = [
        row
        for row, below in zip_longest(wide, wide[1:])
        if row.matches and (row.classes or row.matches > row.numbers) and not (below and _outranks(below, row))
    ]
    if named:
        best = max(named, key=lambda row: (row.matches, row.filled))
        # Ages across the top, under a row that has only a word or two such as "Year" and "Age".
        below = next((row for row in wide if row.position > best.position), best)
        return below if below.classes and not best.classes and 2 * best.filled <= below.filled + 1 else best
    return next((row for row in wide if row.classes or not row.numbers), rows[0])


def class_columns(names: Sequence[str]) -> list[int]:
    """The positions of a matrix's classes: headers that are numbers, and that rise or fall throughout."""
    found = {at: parts[0] for at, name in enumerate(names) if (parts := headers.as_class(name))}
    starts = [_start(text) for text in found.values()]
    steps = {(a < b) - (a > b) for a, b in pairwise(starts)}
    return list(found) if steps in ({1}, {-1}) else []


def _outranks(lower: Candidate, upper: Candidate) -> bool:
    """Whether `upper` is only a title that happens to use the columns' words."""
    if upper.classes or not lower.matches:
        return False
    return lower.classes or (lower.matches >= upper.matches and not lower.numbers and 2 * lower.units <= lower.filled)


def _describe(position: int, cells: Sequence[object], vocabulary: Vocabulary) -> Candidate:
    texts = [headers.text_of(cell) for cell in cells]
    filled = [text for text in texts if text]
    words = [text for text in filled if not numbers.is_class(text)]
    matches = len({vocabulary[key] for text in words if (key := headers.key(text)) in vocabulary})
    two_suffice = (matches and len(filled) > 2) or (not texts[0] and all(map(headers.is_year, filled)))
    classes = len(class_columns(texts)) >= (2 if two_suffice else 3)
    return Candidate(
        position, len(filled), matches, len(filled) - len(words), sum(map(headers.is_unit, words)), classes
    )


def _start(text: str) -> float:
    bound = numbers.plus_bound(text) or (numbers.range_bounds(text) or (text,))[0]
    return next((value for value in numbers.readings(bound) if value is not None), 0.0)
