"""How a table would be read, without making a job."""

from typing import Any

from pydantic import BaseModel, Field

from estimators import Caution
from fishmort import catalog
from fishmort.analysis.dataset import open_source, wanted_by
from fishmort.analysis.given import MAIN, Given
from fishmort.analysis.named_tables import read_tables
from fishmort.analysis.request import JobRequest, parse_request
from fishmort.analysis.tow_tables import wanted_of_catch
from fishmort.catalog.entry import Entry
from fishmort.problems import Refusal
from fishmort.tables.cells import Odd
from fishmort.tables.mapping import Wanted
from fishmort.tables.report import Reading
from fishmort.tables.sources import Source, has_columns, no_rows

_ROWS_SHOWN = 20


class Preview(BaseModel):
    columns: list[str]
    rows: list[list[str | float | bool | None]] = Field(description=f"The first {_ROWS_SHOWN} rows.")
    reading: Reading
    estimators: list[str] = Field(description="The estimators whose columns the table has.")
    warnings: list[Caution] = Field(description="What the reading alone gives cause for.")


def preview(estimator: str | None, given: Given) -> Preview:
    """With an estimator: its columns, as it would be given them. Without: every column, as it stands."""
    entry = None if estimator is None else catalog.find(estimator)
    request = parse_request(entry, given.fields)
    if entry is not None:
        dataset = read_tables(entry, request, given.tables)
        rows = [
            list(row)
            for row in zip(*(column.cells(slice(_ROWS_SHOWN)) for column in dataset.table.values()), strict=True)
        ]
        return Preview(
            columns=list(dataset.table),
            rows=rows,
            reading=dataset.reading,
            estimators=[entry.id],
            warnings=dataset.cautions,
        )

    source = open_source(given.tables[MAIN], request, _any_estimator())
    if source is None:
        raise no_rows("Send rows as data, or a file.")
    views = {each.id: _view(each, request, source) for each in catalog.CATALOG.values() if each.columns}
    fitting = {name: view for name, view in views.items() if view}
    shown = next(iter(fitting.values()), source).described()
    return Preview(
        columns=shown.headers,
        rows=[[_shown(cell) for cell in row] for row in shown.first_rows()[:_ROWS_SHOWN]],
        reading=shown.reading,
        estimators=list(fitting),
        warnings=shown.cautions,
    )


def _view(entry: Entry, request: JobRequest, source: Source) -> Source | None:
    """The table as this estimator would lay it out, if it then has the estimator's columns."""
    wanted = wanted_by(entry, request)
    wanted = wanted_of_catch(wanted, source.headers) if entry.joined_table else wanted
    try:
        view = source.laid_out_for(wanted)
    except Refusal:
        return None
    return view if has_columns(view, wanted) else None


def _any_estimator() -> Wanted:
    """Knows every estimator's headers, for finding the header row, and insists on none."""
    columns = {name: column for entry in catalog.CATALOG.values() for name, column in entry.columns.items()}
    return Wanted({}, columns)


def _shown(cell: Any) -> Any:
    if isinstance(cell, Odd):
        return cell.value
    return str(cell) if isinstance(cell, int | float) and not abs(cell) < 1e300 else cell
