"""A result as a tidy table: a row for each group and estimate."""

import csv
import io
from collections.abc import Iterator
from typing import Any

_PARTS = ("value", "se", "lower", "upper", "unit")
_COLUMNS = ("estimate", *_PARTS, "warnings", "error")


def result_rows(fits: list[dict[str, Any]]) -> Iterator[list[Any]]:
    """The header, then the rows. A group with no answer has one, which holds its error."""
    yield [*(f"group_{name}" if name in _COLUMNS else name for name in fits[0]["group"]), *_COLUMNS]
    for fit in fits:
        warnings = " ".join(dict.fromkeys(warning["code"] for warning in fit["warnings"]))
        error = fit["error"] and fit["error"]["message"]
        for name, estimate in fit["estimates"].items() or [(None, dict[str, Any]())]:
            yield [*fit["group"].values(), name, *map(estimate.get, _PARTS), warnings, error]


def result_csv(result: dict[str, Any]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(map(_as_text, row) for row in result_rows(result["fits"]))
    return text.getvalue()


def _as_text(cell: Any) -> Any:
    """An apostrophe stops a spreadsheet from running text as a formula."""
    risky = isinstance(cell, str) and (cell.lstrip().startswith(tuple("=+-@＝＋－＠")) or cell.startswith(("\t", "\r")))
    return f"'{cell}" if risky else cell
