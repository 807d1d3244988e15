"""Columns of names, such as groups and tows."""

import math
import re
from typing import Any

from fishmort.tables import numbers
from fishmort.tables.cells import Cells, Odd
from fishmort.tables.headers import text_of
from fishmort.tables.typed import Label, number_as_label

_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]{1,15})?")


def read_labels(cells: Cells, typed: bool, extra_missing: frozenset[str], decimal: str | None) -> list[Label]:
    """A label for each distinct value, or None where it is missing.

    `typed` values, from JSON, stay as they are. In a file, a column that is all numbers becomes numbers,
    unless that would merge two labels (1.1 and 1.10) or lose a digit (007).
    """
    labels = [_label(value, typed) for value in cells.values]
    texts = {label for label in labels if isinstance(label, str)}
    gaps = {text for text in texts if text.casefold() in numbers.MISSING or text == str(numbers.MISSING_CODE)}
    written = {text: text.replace(",", ".") if decimal == "," else text for text in texts - gaps}
    as_numbers: dict[Label, Label] = {
        text: number_as_label(float(plain)) for text, plain in written.items() if _NUMBER.fullmatch(plain)
    }
    replace: dict[Label, Label] = {}
    if len(set(as_numbers.values())) == len(written):  # among names, NA may be a name too
        replace |= {} if typed else as_numbers
        replace |= dict.fromkeys([*gaps, numbers.MISSING_CODE])
    replace |= {text: None for text in texts if not text or text.casefold() in extra_missing}
    return [replace.get(label, label) for label in labels]


def _label(value: Any, typed: bool) -> Label:
    if isinstance(value, Odd):
        return value.value
    if isinstance(value, int):
        return value if abs(value) < 2**63 else str(value)
    if isinstance(value, float):
        return number_as_label(value) if math.isfinite(value) else None
    return value if value is None or (typed and value.strip()) else text_of(value)
