"""What the service needs to know of an estimator."""

import csv
import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Annotated, Any, Literal, TypeVar, get_args, get_origin

from pydantic import BaseModel, Field, create_model

from estimators import EstimationError, Result
from estimators.arguments.docstrings import meanings_in
from fishmort.catalog import families, labels
from fishmort.catalog.fields import Options, Row
from fishmort.shipped import EXAMPLES
from fishmort.tables.column import Column, columns_of

Model = TypeVar("Model", bound=BaseModel)


@dataclass(frozen=True)
class Plot:
    """How a fit is drawn. A curve shows the table `points`; its labels may name options in braces."""

    x: str = ""
    x_label: str = ""
    y_label: str = ""
    kind: str = "curve"  # one of those in reports.plots
    log: bool = False
    binned: bool = False  # the rows are counts, which may be added into wider classes
    per: str | None = None  # a column that the counts are divided by
    series: str | None = None  # a column that splits the curve
    # The options that choosing a point sets, and the column that gives their value if it is not x.
    first: str | None = None
    last: str | None = None
    picks: str | None = None
    map_unit: str = "larvae"  # of the catch in the table `map`


@dataclass(frozen=True)
class NamedTable:
    """A further table. The function is given it under its name: as rows of numbers if an option has that name, and
    otherwise as a dict of columns. One with no `row` of its own is joined to the main table instead."""

    meaning: str
    row: type[Row] | None = None
    main_row: type[Row] | None = None  # what the main table holds beside this one, if not the usual
    matrix: tuple[str, str] | None = None  # as an entry's

    @cached_property
    def columns(self) -> dict[str, Column]:
        return columns_of(self.row) if self.row else {}


@dataclass(frozen=True)
class Together:
    """How a job's groups are fitted as one model. Their rates are then not independent, and are not compared."""

    option: str  # the flag that asks for it
    function: Callable[[list[dict[str, Any]]], list[Result | EstimationError]]  # takes each group's arguments
    own: str  # the estimates that still differ between the groups, as a regular expression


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
    tables: dict[str, NamedTable] = field(default_factory=dict)
    # The function takes `progress`, which it calls with the fraction done.
    reports_progress: bool = False
    together: Together | None = None

    def fits_together(self, options: dict[str, Any]) -> bool:
        return self.together is not None and bool(options.get(self.together.option))

    @cached_property
    def meanings(self) -> dict[str, str]:
        """Of the columns and options, from the function's docstring."""
        return meanings_in(self.function, "Parameters")

    @cached_property
    def estimates(self) -> dict[str, str]:
        return meanings_in(self.function, "Estimates")

    @cached_property
    def described_row(self) -> type[Row]:
        return self._described(self.row, "Row")

    @cached_property
    def described_options(self) -> type[Options]:
        return self._described(self.options, "Options")

    @property
    def type_name(self) -> str:
        return self.id.title().replace("-", "")

    def _described(self, model: type[Model], kind: str) -> type[Model]:
        """The model with each field's meaning, for JSON Schema."""
        fields: dict[str, Any] = {
            name: (Annotated[each.annotation, *each.metadata, Field(description=self.meanings.get(name))], each.default)
            for name, each in model.model_fields.items()
        }
        return create_model(f"{self.type_name}{kind}", __base__=model, **fields)

    @cached_property
    def columns(self) -> dict[str, Column]:
        return columns_of(self.row, self.meanings)

    @cached_property
    def joined_table(self) -> str | None:
        """The table that lists every sample, empty ones too, with the main table's other columns."""
        return next((name for name, table in self.tables.items() if table.row is None), None)

    @cached_property
    def table_columns(self) -> list[str]:
        return [f"{name}.{column}" for name, table in self.tables.items() for column in table.columns]

    @cached_property
    def option_columns(self) -> dict[str, Column]:
        """The numeric options, each as the column that may hold it instead. A row's own column is not among them."""
        found, others = columns_of(self.options, self.meanings), ("confidence", *self.columns)
        return {name: column for name, column in found.items() if column.numeric and name not in others}

    @cached_property
    def example(self) -> dict[str, Any]:
        """A request that works as it stands."""
        if self.example_file is None:
            return {"options": self.example_options}
        with (EXAMPLES / self.example_file).open(encoding="utf-8", newline="") as file:
            texts = list(csv.DictReader(file))
        codes = {name for row in texts for name, cell in row.items() if cell[:1] == "0" and cell[1:].isdecimal()}
        rows = [{name: cell if name in codes else _typed(cell) for name, cell in row.items()} for row in texts]
        return {"data": rows, "options": self.example_options}

    def beside(self, tables: Iterable[str]) -> "Entry":
        """As it reads its main table when these named ones come too."""
        for name in tables:
            if name in self.tables and (row := self.tables[name].main_row):
                return replace(self, row=row, matrix=(next(iter(row.model_fields)), "count"), any_of=())
        return self

    def compared(self, options: dict[str, Any]) -> str:
        """The estimates that a plot sets side by side for the groups, as a regular expression."""
        return self.together.own if self.together and self.fits_together(options) else self.rates

    def choices(self, option: str) -> list[str]:
        """The words that an option, or each item of it, may be."""
        return _words(self.options.model_fields[option].annotation)

    def option_help(self) -> Iterator[tuple[str, str | None, str]]:
        """Each option's name, its default (or "required") and its meaning."""
        for name, option in self.options.model_fields.items():
            default = None if option.default is None else json.dumps(option.default)
            words = [word for word in self.choices(name) if word not in self.meanings[name]]
            choices = f" One of: {', '.join(self.choices(name))}." if words else ""
            yield name, "required" if name in self.required_options else default, f"{self.meanings[name]}{choices}"

    def describe(self) -> dict[str, Any]:
        options = self.options.model_fields
        time_unit = options["time_unit"].default if "time_unit" in options else "year"
        return {
            "id": self.id,
            "title": self.title,
            "family": families.family_of(self.id),
            "purpose": self.purpose,
            "estimates": self.estimates,
            "assumptions": list(self.assumptions),
            "references": list(self.references),
            "row_schema": self.described_row.model_json_schema(),
            "options_schema": self.described_options.model_json_schema(),
            "required_options": list(self.required_options),
            "shown_first": list(dict.fromkeys((*self.required_options, *families.shown_first(self.id)))),
            "summary_options": list(self.summary_options),
            "option_labels": labels.option_labels(self.id, options, time_unit),
            "column_labels": labels.column_labels(self.id, self.columns),
            "given_by": {
                name: {"estimators": list(estimators), "estimate": estimate}
                for name, (estimators, estimate) in families.GIVEN_BY.items()
                if name in options and self.id not in (*estimators, "sample-size")
            },
            "takes_tow_table": self.joined_table is not None,
            "tables": {
                name: {
                    "label": labels.table_label(name),
                    "meaning": table.meaning,
                    "row_schema": table.row and table.row.model_json_schema(),
                    "is_option": name in options,
                }
                for name, table in self.tables.items()
            },
            "range_options": [self.plot.first, self.plot.last] if self.plot.first else [],
            "example": self.example,
        }


def _typed(cell: str) -> Any:
    try:
        return json.loads(cell)
    except ValueError:
        return cell or None


def _words(annotation: Any) -> list[str]:
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    return [word for part in get_args(annotation) for word in _words(part)]
