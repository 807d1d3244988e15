"""What the service needs to know of an estimator."""

import csv
import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, get_args, get_origin

from app import shipped
from app.catalog.fields import Options, Row
from app.tables.column import Column, columns_of
from estimators import Result


@dataclass(frozen=True)
class Plot:
    """How a fit is drawn. A curve shows the table `points`; its labels may name options in braces."""

    x: str = ""
    x_label: str = ""
    y_label: str = ""
    kind: Literal["curve", "methods", "formulas", "sample_size", "simulation"] = "curve"
    log: bool = False
    binned: bool = False  # the rows are counts, which may be added into wider classes
    per: str | None = None  # a column that the counts are divided by
    series: str | None = None  # a column that splits the curve
    # The options that choosing a point sets, and the column that gives their value if it is not x.
    first: str | None = None
    last: str | None = None
    picks: str | None = None


@dataclass(frozen=True)
class Entry:
    id: str
    title: str
    purpose: str
    method: str  # a sentence for a paper's methods section
    plot: Plot
    function: Callable[..., Result]  # takes the columns and the options by name
    row: type[Row]
    options: type[Options]
    estimates: dict[str, str]
    assumptions: tuple[str, ...]
    references: tuple[str, ...]
    example_file: str | None
    example_options: dict[str, Any] = field(default_factory=dict)
    # Roughly; it keeps long jobs out of the quick lane.
    seconds_per_fit: float = 0.005
    # A matrix has classes of the first column across the top, and the second column in its cells.
    matrix: tuple[str, str] | None = None
    # Each of these must be given, as an option or as a column.
    required_options: tuple[str, ...] = ()
    # Options that are also taken from a column of their name. Any other numeric one needs `columns`.
    column_options: tuple[str, ...] = ()
    # Options that stand in for the table. The first one marks a request as a summary.
    summary_options: tuple[str, ...] = ()
    # At least one of these optional columns must be there.
    any_of: tuple[str, ...] = ()
    # The names of the estimates that a grouped job compares between its groups, as a regular expression.
    rates: str = "Z"
    # A second table, `tows`, may list every tow and its details.
    takes_tow_table: bool = False
    # The function takes `progress`, which it calls with the fraction done.
    reports_progress: bool = False

    @cached_property
    def columns(self) -> dict[str, Column]:
        return columns_of(self.row)

    @cached_property
    def option_columns(self) -> dict[str, Column]:
        """The numeric options, each as the column that may hold it instead."""
        found = columns_of(self.options)
        return {name: column for name, column in found.items() if column.numeric and name != "confidence"}

    @cached_property
    def example(self) -> dict[str, Any]:
        """A request that works as it stands."""
        if self.example_file is None:
            return {"options": self.example_options}
        with (shipped("examples") / self.example_file).open(encoding="utf-8", newline="") as file:
            rows = [{name: _typed(cell) for name, cell in row.items()} for row in csv.DictReader(file)]
        return {"data": rows, "options": self.example_options}

    def choices(self, option: str) -> list[str]:
        """The words that an option, or each item of it, may be."""
        return _words(self.options.model_fields[option].annotation)

    def option_help(self) -> Iterator[tuple[str, str | None, str]]:
        """Each option's name, its default (or "required") and its meaning."""
        for name, option in self.options.model_fields.items():
            default = None if option.default is None else json.dumps(option.default)
            words = [word for word in self.choices(name) if word not in (option.description or "")]
            choices = f" One of: {', '.join(self.choices(name))}." if words else ""
            yield name, "required" if name in self.required_options else default, f"{option.description}{choices}"

    def describe(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "title": self.title,
            "purpose": self.purpose,
            "estimates": self.estimates,
            "assumptions": list(self.assumptions),
            "references": list(self.references),
            "row_schema": self.row.model_json_schema(),
            "options_schema": self.options.model_json_schema(),
            "required_options": list(self.required_options),
            "takes_tow_table": self.takes_tow_table,
            "range_options": [self.plot.first, self.plot.last] if self.plot.first else [],
            "example": self.example,
        }


def _typed(cell: str) -> Any:
    try:
        return json.loads(cell)
    except ValueError:
        return cell


def _words(annotation: Any) -> list[str]:
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    return [word for part in get_args(annotation) for word in _words(part)]
