"""The files that are made from the catalog. `make generated` rewrites them, and a test fails when one is stale."""

import json
from collections.abc import Sequence
from pathlib import Path

from app.api.application import create_app
from fishmort import catalog
from fishmort.catalog.entry import Entry


def files() -> dict[str, str]:
    return {
        "openapi/openapi.json": json.dumps(create_app(None).openapi(), indent=1, ensure_ascii=False) + "\n",
        "docs/estimators.md": _reference_page(),
    }


def _reference_page() -> str:
    lines = [
        "# Estimator reference",
        "",
        "Columns, options and estimates, made from the catalog by `make generated`.",
        "[Methods](methods.md) has the formulas, and says which to use.",
        "",
        *(f"- [`{entry.id}`](#{entry.id}): {entry.purpose}" for entry in catalog.CATALOG.values()),
    ]
    return "\n".join([*lines, *(line for entry in catalog.CATALOG.values() for line in _section(entry))]) + "\n"


def _section(entry: Entry) -> list[str]:
    columns = [
        [f"`{name}`" + ("" if column.required else " (optional)"), column.meaning, ", ".join(column.names[1:])]
        for name, column in entry.columns.items()
    ]
    tables = [
        [f"`{name}`", table.meaning, ", ".join(table.columns) or "The main table's"]
        for name, table in entry.tables.items()
    ]
    options = [[f"`{name}`", default and f"`{default}`", meaning] for name, default, meaning in entry.option_help()]
    return [
        *("", f"## {entry.id}", "", entry.purpose),
        *_table(["Column", "Meaning", "Also headed"], columns),
        *_table(["Named table", "Meaning", "Columns"], tables),
        *_table(["Option", "Default", "Meaning"], options),
        *_table(["Estimate", "Meaning"], [[f"`{name}`", meaning] for name, meaning in entry.estimates.items()]),
        *("", "Assumptions:", "", *(f"- {line}" for line in entry.assumptions)),
        *("", "References:", "", *(f"- {line}" for line in entry.references)),
    ]


def _table(header: list[str], rows: Sequence[Sequence[str | None]]) -> list[str]:
    lines = [header, ["---"] * len(header), *([cell or "" for cell in row] for row in rows)]
    return ["", *(f"| {' | '.join(line)} |" for line in lines)] if rows else []


if __name__ == "__main__":
    for name, text in files().items():
        Path(name).write_text(text, encoding="utf-8")
