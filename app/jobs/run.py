"""Run one job: a stored submission in, its result out. Every queue, and the command line, calls this."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import orjson

from app import __version__, catalog, limits
from app.catalog.entry import Entry
from app.jobs import groups
from app.jobs.submission import Submission
from estimators import Caution, EstimationError, Result

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Outcome:
    result: bytes | None  # the job document's `result`, as JSON
    error: dict[str, str] | None = None

    @property
    def status(self) -> str:
        return "failed" if self.error else "succeeded"

    @classmethod
    def failure(cls, code: str, message: str) -> "Outcome":
        return cls(None, {"code": code, "message": message})


def run(stored: bytes, progress: Callable[[float], None] = lambda done: None) -> Outcome:
    submission = Submission.from_bytes(stored)
    entry = catalog.find(submission.estimator)
    every_group, arguments = groups.split(submission), groups.Arguments(entry, submission)
    fits, errors = bytearray(), []
    for done, group in enumerate(every_group, start=1):
        fit = _fit(entry, arguments, group)
        fit["warnings"] = [*submission.warnings, *group.cautions, *fit["warnings"]]
        if fit["error"]:
            errors.append(fit["error"])
        fits += orjson.dumps(fit) + b","
        if len(fits) > limits.RESULT_BYTES:
            message = f"The result is over {limits.RESULT_BYTES // 2**20} MB. Split the groups over several jobs."
            return Outcome.failure("result_too_large", message)
        progress(done / len(every_group))

    head = {
        "version": __version__,
        "input_sha256": submission.input_sha256(),
        "options": submission.options,
        "reading": submission.reading,
    }
    result = b"".join([orjson.dumps(head)[:-1], b',"fits":[', memoryview(fits)[:-1], b"]}"])
    if len(errors) < len(every_group):
        return Outcome(result)
    if len(errors) == 1:
        return Outcome(result, errors[0])
    message = f"None of the {len(errors)} groups has an answer. The first: {errors[0]['message']}"
    return Outcome(result, {"code": "no_fit_succeeded", "message": message})


def _fit(entry: Entry, arguments: groups.Arguments, group: groups.Group) -> dict[str, Any]:
    result, error = Result({}), None
    cautions: list[Caution] = []
    try:
        given, cautions = arguments.for_rows(group.rows)
        result = entry.function(**given)
    except EstimationError as fault:
        error = {"code": fault.code, "message": fault.message}
    except MemoryError:
        raise
    except Exception:
        log.exception("%s failed unexpectedly", entry.id)
        error = {"code": "internal_error", "message": "The estimator failed unexpectedly. The log has the cause."}
    return {
        "group": group.labels,
        "estimates": result.estimates,
        "diagnostics": result.diagnostics,
        "tables": {
            name: [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]
            for name, table in result.tables.items()
        },
        "warnings": [*cautions, *result.warnings],
        "error": error,
    }
