"""A CSV file that shows an estimator's columns, with example rows to overwrite."""

import csv
import io

from fishmort.catalog.entry import Entry


def template_csv(entry: Entry) -> str:
    """Required options are columns here, so the file can be posted as it stands."""
    in_columns = (
        entry.required_options if entry.columns else tuple(entry.option_columns.keys() & entry.example_options.keys())
    )
    constants = {name: value for name, value in entry.example_options.items() if name in in_columns}
    rows = [{**row, **constants} for row in entry.example.get("data", [{}])]
    text = io.StringIO()
    writer = csv.DictWriter(
        text, [name for name in (*entry.columns, *constants) if name in rows[0]], extrasaction="ignore"
    )
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()
