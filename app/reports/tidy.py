"""A result as CSV: a row for each group and estimate."""

import csv
import io
from typing import Any

_PARTS = ("value", "se", "lower", "upper", "unit")
_COLUMNS = ("estimate", *_PARTS, "warnings", "error")


def result_csv(result: dict[str, Any]) -> str:
    """A group with no answer has one row, which holds its error."""
    text = io.StringIO()
    writer = csv.writer(text)
    groups = [f"group_{name}" if name in _COLUMNS else name for name in result["fits"][0]["group"]]
    writer.writerow(map(_as_text, [*groups, *_COLUMNS]))
    for fit in result["fits"]:
        warnings = " ".join(dict.fromkeys(warning["code"] for warning in fit["warnings"]))
        error = fit["error"] and fit["error"]["message"]
        for name, estimate in fit["estimates"].items() or [(None, dict[str, Any]())]:
            writer.writerow(map(_as_text, [*fit["group"].values(), name, *map(estimate.get, _PARTS), warnings, error]))
    return text.getvalue()


def _as_text(cell: Any) -> Any:
    """An apostrophe stops a spreadsheet from running text as a formula."""
    risky = isinstance(cell, str) and (cell.lstrip().startswith(tuple("=+-@＝＋－＠")) or cell.startswith(("\t", "\r")))
    return f"'{cell}" if risky else cell
