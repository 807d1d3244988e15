"""Columns once they are checked: numbers, or labels."""

import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from estimators.result import Flags, Floats, Indices

Label = str | int | float | bool | None

_ORDER = {type(None): 0, int: 1, float: 1, bool: 2, str: 3}


@dataclass(frozen=True)
class Numbers:
    values: Floats  # NaN where missing
    plus: Flags | None = None  # the rows of a plus group, if there are any

    def __len__(self) -> int:
        return self.values.size

    @property
    def missing(self) -> Flags:
        return np.isnan(self.values)

    def cells(self, rows: slice) -> list[Any]:
        """As a JSON request would give them."""
        cells: list[Any] = [number_as_label(value) for value in self.values[rows].tolist()]
        for at in np.flatnonzero(self.plus[rows]) if self.plus is not None else ():
            cells[at] = f"{np.format_float_positional(float(cells[at]), trim='-')}+"
        return cells

    def at(self, rows: Indices) -> "Numbers":
        """These rows; missing where a row is -1."""
        return Numbers(
            np.append(self.values, np.nan)[rows], None if self.plus is None else np.append(self.plus, False)[rows]
        )

    def as_labels(self) -> "Labels":
        distinct, codes = np.unique(self.values, return_inverse=True)
        return Labels([number_as_label(value) for value in distinct.tolist()], codes)


@dataclass(frozen=True)
class Labels:
    distinct: list[Label]  # in order: None if any is missing, then numbers, then names
    codes: Indices

    @classmethod
    def of(cls, labels: Sequence[Label], codes: Indices) -> "Labels":
        """From labels that may repeat. 1980 and "1980" are one label, in the form that came first."""
        first: dict[str | None, Label] = {}
        keys = [None if label is None else str(label) for label in labels]
        for key, label in zip(keys, labels, strict=True):
            first.setdefault(key, label)
        order = sorted(first, key=lambda key: (_ORDER[type(first[key])], first[key]))
        rank = {key: at for at, key in enumerate(order)}
        return cls([first[key] for key in order], np.array([rank[key] for key in keys], dtype=np.intp)[codes])

    def __len__(self) -> int:
        return self.codes.size

    @property
    def missing(self) -> Flags:
        return np.array([label is None for label in self.distinct], dtype=bool)[self.codes]

    def cells(self, rows: slice) -> list[Any]:
        return [self.distinct[code] for code in self.codes[rows].tolist()]

    def at(self, rows: Indices) -> "Labels":
        """These rows; missing where a row is -1."""
        return Labels.of([*self.distinct, None], np.append(self.codes, len(self.distinct))[rows])

    def as_labels(self) -> "Labels":
        return self

    def lookalikes(self) -> Flags:
        """Which distinct labels differ from another only in case, spacing or a final point."""
        spellings = [
            "".join(unicodedata.normalize("NFKC", label).casefold().rstrip(". ").split())
            if type(label) is str
            else repr(label)
            for label in self.distinct
        ]
        seen = Counter(spellings)
        return np.array([seen[spelling] > 1 for spelling in spellings], dtype=bool)


Typed = Numbers | Labels


def number_as_label(number: float) -> int | float | None:
    if number != number:
        return None
    return int(number) if number.is_integer() and abs(number) < 1e15 else number


def group_numbers(columns: Sequence[Labels], rows: int) -> Indices:
    """A number from 0 for each combination of labels, in their order."""
    return combined(np.zeros(rows, dtype=np.intp), *(column.codes for column in columns))


def combined(*codes: Indices) -> Indices:
    """A number from 0 for each combination of these codes that occurs, in their order."""
    number = np.zeros(codes[0].size, dtype=np.intp)
    for each in codes:
        number = number * (each.max() + 1) + each
        if number.max() < 4 * number.size:  # counting is far quicker than sorting
            number = (np.cumsum(np.bincount(number) > 0) - 1)[number]
        else:
            number = np.unique(number, return_inverse=True)[1]
    return number
