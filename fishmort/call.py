"""The arguments of `estimate`, sorted into a request's fields and files. The library and the client share them."""

from collections.abc import Callable, Collection
from typing import Any

from fishmort import catalog, frames
from fishmort.analysis.given import MAIN
from fishmort.problems import Problem, Refusal

Progress = Callable[[float], None]

_FIELDS = ("group_by", "columns", "read", "label", "fail_on", "callback_url")


def sort_arguments(estimator: str, data: Any, arguments: dict[str, Any]) -> tuple[dict[str, Any], dict[str, bytes]]:
    """Tables that came as frames or rows are among the fields."""
    fields = {name: frames.plain(arguments[name]) for name in _FIELDS if arguments.get(name) is not None}
    options = dict(frames.plain(arguments.get("options")) or {})
    tables = dict(arguments.get("tables") or {}) | ({} if data is None else {MAIN: data})
    entry = catalog.CATALOG.get(estimator)  # a newer service may have more
    for name, value in arguments.items():
        if name in (*_FIELDS, "options", "tables") or value is None:
            continue
        if name in options or name in tables:
            raise Refusal(Problem("given_twice", f"{name} is given twice.", "Give it once.", option=name))
        if _is_named_table(name, value, entry.tables if entry else None):
            tables[name] = value
        else:
            options[name] = frames.plain(value)
    files = {}
    for name, table in tables.items():
        content = frames.as_file_or_rows(table, name)
        if isinstance(content, bytes):
            files[name] = content
        else:
            fields[name] = content
    return fields | ({"options": options} if options else {}), files


def _is_named_table(name: str, value: Any, declared: Collection[str] | None) -> bool:
    if declared is None:
        return frames.is_table(value)
    return name in declared and (isinstance(value, str) or frames.is_table(value))
