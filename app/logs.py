"""Logs as a JSON object on each line of standard error, with no secret in them."""

import json
import logging
import sys
import threading
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

from app.redaction import redacted

request_id: ContextVar[str | None] = ContextVar("request_id", default=None)

_EXTRAS = ("request_id", "key_id", "job_id", "attempt", "method", "path", "status", "seconds")


class _JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
        }
        details = {
            "message": _message(record),
            "request_id": request_id.get(),
            **{name: getattr(record, name) for name in _EXTRAS if hasattr(record, name)},
            "exception": record.exc_info and self.formatException(record.exc_info),
        }
        return json.dumps(line | {name: _safe(value) for name, value in details.items() if value is not None})


def _message(record: logging.LogRecord) -> str:
    try:
        return record.getMessage()
    except Exception:  # logging would print the arguments as they are
        return f"{record.msg} {record.args}"


def _safe(value: object) -> Any:
    return value if isinstance(value, int | float) else redacted(str(value))


def _log_uncaught(kind: Any, error: Any, trace: Any) -> None:
    if kind is not SystemExit:
        logging.getLogger("app").error("An exception was not caught", exc_info=(kind, error, trace))


def configure(level: str = "info") -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_JsonFormatter())
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.captureWarnings(True)
    sys.excepthook = _log_uncaught
    threading.excepthook = lambda event: _log_uncaught(event.exc_type, event.exc_value, event.exc_traceback)
    sys.unraisablehook = lambda event: _log_uncaught(event.exc_type, event.exc_value, event.exc_traceback)
    for name in ("app", "uvicorn"):
        logging.getLogger(name).setLevel(level.upper())
