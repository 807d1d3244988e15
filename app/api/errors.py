"""Every error as RFC 9457 application/problem+json."""

import logging
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from app.jobs.database import UNAVAILABLE
from fishmort.problems import Problem, Refusal, quote

PROBLEM_JSON = "application/problem+json"
_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 429: {"Retry-After": "5"}, 503: {"Retry-After": "2"}}

log = logging.getLogger(__name__)


def documented(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """These errors, as a route's `responses`."""
    content = {PROBLEM_JSON: {"schema": {"$ref": "#/components/schemas/ProblemDetails"}}}
    return {status: {"description": _TITLES[status], "content": content} for status in statuses}


# Python's own phrases for 413 and 422 change between versions.
_TITLES = {status.value: status.phrase for status in HTTPStatus} | {
    413: "Content Too Large",
    422: "Unprocessable Content",
}


def problem_response(refusal: Refusal, headers: Mapping[str, str] | None = None) -> JSONResponse:
    body = {
        "type": "about:blank",
        "title": _TITLES[refusal.status],
        "status": refusal.status,
        "detail": str(refusal),
        "errors": [problem.as_dict() for problem in refusal.problems],
    }
    return JSONResponse(body, refusal.status, {**_HEADERS.get(refusal.status, {}), **(headers or {})}, PROBLEM_JSON)


def add_error_handlers(app: FastAPI) -> None:
    for kind in (Refusal, RequestValidationError, HTTPException, ClientDisconnect, *UNAVAILABLE, Exception):
        app.add_exception_handler(kind, _handle)


async def _handle(request: Request, error: Exception) -> JSONResponse:
    if isinstance(error, Refusal):
        return problem_response(error)
    if isinstance(error, RequestValidationError):
        return problem_response(Refusal([_parameter_problem(detail) for detail in error.errors()]))
    if isinstance(error, HTTPException):
        code = HTTPStatus(error.status_code).name.lower()
        problem = Problem(
            code, f"{request.method} {quote(request.url.path)}: {error.detail}.", "/docs lists the routes."
        )
        return problem_response(Refusal(problem, error.status_code), error.headers)
    if isinstance(error, ClientDisconnect):
        return problem_response(Refusal(Problem("cut_short", "The body was cut short.", "Send it again."), 400))
    if isinstance(error, UNAVAILABLE):
        log.warning("The database is unavailable: %s", getattr(error, "orig", error))
        problem = Problem("database_unavailable", "The database is down, full or locked.", "Try again shortly.")
        return problem_response(Refusal(problem, 503))
    problem = Problem("internal_error", "The service failed unexpectedly.", "Its log has the cause.")
    return problem_response(Refusal(problem, 500))


def _parameter_problem(detail: Mapping[str, Any]) -> Problem:
    name = str(detail["loc"][-1])
    message = f"The parameter {name} has {quote(detail.get('input'))}: {detail['msg']}."
    return Problem("bad_parameter", message, "Correct it, or leave it out.", field=name)
