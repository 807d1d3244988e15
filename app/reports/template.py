"""A CSV file that shows an estimator's columns, with example rows to overwrite."""

import csv
import io

from app.catalog.entry import Entry


def template_csv(entry: Entry) -> str:
    """Required options are columns here, so the file can be posted as it stands."""
    constants = {name: entry.example_options[name] for name in entry.required_options}
    text = io.StringIO()
    writer = csv.DictWriter(text, [*entry.columns, *constants])
    writer.writeheader()
    writer.writerows({**row, **constants} for row in entry.example["data"])
    return text.getvalue()
