"""What the larval layouts share. They read extra columns, and turn them into a tow's details."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from estimators.result import Floats
from fishmort.tables.column import Reads
from fishmort.tables.typed import Numbers, Typed

Name = Annotated[str | None, Reads(label=True, may_lack=True)]
Number = Annotated[float | None, Reads(may_lack=True)]

UNUSABLE = "unusable"  # a column that is 1 for each tow that its owner has marked so


@dataclass
class Details:
    """A table's columns, by the estimator's names and the layout's own."""

    columns: dict[str, Typed]
    notes: list[str]

    @property
    def rows(self) -> int:
        return len(next(iter(self.columns.values())))

    def numbers(self, name: str) -> Floats:
        column = self.columns.get(name)
        return column.values if isinstance(column, Numbers) else np.full(self.rows, np.nan)

    def texts(self, name: str) -> np.ndarray:
        """In capitals, and empty where missing."""
        if name not in self.columns:
            return np.full(self.rows, "")
        labels = self.columns[name].as_labels()
        return np.array([str(label or "").strip().upper() for label in labels.distinct])[labels.codes]

    def set_solar_hour(self, utc: Floats, longitude: Floats) -> None:
        self.notes.append("hour is local solar time, from the time in UTC and the longitude.")
        self.columns["hour"] = Numbers((utc + longitude / 15) % 24)
