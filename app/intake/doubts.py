"""Signs that a column was taken for something it is not, or passed over."""

import numpy as np

from app.catalog.entry import Entry
from app.intake.request import JobRequest
from app.problems import Problem, Refusal, listing, quote
from app.tables import numbers
from app.tables.headers import key
from app.tables.mapping import find
from app.tables.sources import Source
from app.tables.typed import Labels, Numbers, Typed
from estimators import Caution
from estimators.result import Flags


def doubts(entry: Entry, request: JobRequest, source: Source, table: dict[str, Typed], usable: Flags) -> list[Caution]:
    reading, cautions = source.reading, []
    counts = table.get(reading.columns.get("count", ""))
    if isinstance(counts, Numbers) and "count" not in request.columns and key(reading.columns["count"]) != "count":
        steps = np.diff(counts.values[usable])
        if steps.size >= 4 and np.all(steps == 1):
            header = reading.columns["count"]
            message = f"The column {quote(header)} goes up by one in each row, so it may only number the rows."
            mend = f"Set columns.count to {quote(header)} to use it, or to null to take each row as one fish."
            raise Refusal(Problem("ambiguous_column", message, mend, column=header))
    if counts is None and "count" in entry.columns and "count" not in request.columns and entry.matrix:
        classes, rows = table.get(reading.columns.get(entry.matrix[0], "")), source.first_rows()
        spare = [
            header
            for at, header in enumerate(source.headers)
            if header in reading.ignored_columns and 2 * sum(numbers.is_number(row[at]) for row in rows) > len(rows)
        ]
        if isinstance(classes, Numbers) and spare and _looks_tallied(classes, usable):
            message = (
                f"No column was taken as count, so each row is one fish, yet the table looks tallied. "
                f"If the counts are in {listing(spare, 5)}, set columns.count."
            )
            cautions.append(Caution("count_column_not_found", message))
    for name, header in reading.columns.items():
        if isinstance(labels := table[header], Labels) and (alike := labels.lookalikes()).any():
            some = listing((str(labels.distinct[at]) for at in np.flatnonzero(alike)), 4)
            cautions.append(Caution("similar_names", f"In {name}, {some} were taken as different. Are they one?"))
    for name in entry.required_options:
        if request.options.get(name) is not None and find(reading.ignored_columns, [name]):
            cautions.append(
                Caution("column_ignored", f"The option {name} was used, and the column of that name was not.")
            )
    return cautions


def _looks_tallied(classes: Numbers, usable: Flags) -> bool:
    """Evenly spaced classes, with hardly any more rows for one than for another."""
    distinct, rows = np.unique(classes.values[usable], return_counts=True)
    gaps = np.diff(distinct)
    return bool(gaps.size > 1 and np.isclose(np.median(gaps), gaps.min()) and np.median(rows) >= 0.8 * rows.max())
