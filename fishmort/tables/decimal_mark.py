"""Whether 1,234 and 1.234 are about one or about a thousand."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from fishmort.tables import numbers

_EITHER = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")


def is_ambiguous(text: str) -> bool:
    return bool(_EITHER.fullmatch(text))


def marks_shown(cells: Iterable[Any]) -> set[str]:
    """The decimal marks that these cells leave no doubt of: 12,5 shows a comma, and so does 1.234.567."""
    marks = set()
    for cell in cells:
        if isinstance(cell, str) and ("," in cell or ("." in cell and "." not in marks) or cell.count(".") > 1):
            point, comma = numbers.readings(numbers.tidy(cell))
            if (point is None) != (comma is None):
                marks.add("," if point is None else ".")
    return marks


def default_mark(values: Sequence[Any], delimiter: str | None, holds_counts: bool) -> str | None:
    """With nothing else to go by, 1.234 is a decimal, except between semicolons or among whole counts."""
    texts = [numbers.tidy(value) for value in values if isinstance(value, str)]
    if delimiter == ";" or any("," in text for text in texts):
        return None
    whole = len(texts) < len(values) or any(text.isdigit() and text != "0" for text in texts)
    return None if holds_counts and whole else "."
