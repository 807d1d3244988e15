"""fishmort estimate --server: submit once, however many times it has to be sent, and wait for the result."""

import sys
import time
import uuid
from typing import Any

import httpx

from app.commands.estimate import progress_bar
from app.intake.upload import Upload
from app.problems import Problem, Refusal, quote

_TRY_AGAIN = (429, 502, 503, 504)


def run_on_server(
    server: str, estimator: str, upload: Upload, api_key: str | None, idempotency_key: str | None, patience: float
) -> dict[str, Any]:
    if not server.startswith(("http://", "https://")) or not estimator.replace("-", "").isalnum():
        message = f"There is no estimator {quote(estimator)} at {quote(server)}."
        raise Refusal(Problem("bad_flag", message, "Give an estimator's id, and a URL such as http://127.0.0.1:8000."))
    headers = {"Prefer": "wait=1", **({"Authorization": f"Bearer {api_key}"} if api_key else {})}
    once = {"Idempotency-Key": idempotency_key or str(uuid.uuid4()), "Content-Type": upload.content_type}
    with httpx.Client(base_url=server, headers=headers, timeout=httpx.Timeout(600, connect=5)) as client:
        submit = client.build_request(
            "POST",
            f"v1/estimators/{estimator}/jobs",
            params=tuple(upload.query),
            content=upload.content(),
            headers=once,
        )
        job = _send(client, submit, patience, f"To go on safely, add --idempotency-key {once['Idempotency-Key']}.")
        with progress_bar(estimator) as progress:
            while job["status"] in ("queued", "running"):
                progress(job["progress"])
                poll = client.build_request("GET", f"v1/jobs/{job['id']}")
                job = _send(client, poll, patience, f"The job is stored; read it later at {poll.url}.")
    return job


def _send(client: httpx.Client, request: httpx.Request, patience: float, mend: str) -> dict[str, Any]:
    deadline, pause = time.monotonic() + patience, 0.25
    while True:
        try:
            reply = client.send(request)
            if reply.status_code not in _TRY_AGAIN:
                return _job_in(reply)
            asked = reply.headers.get("retry-after", "")
            fault, wait = f"HTTP {reply.status_code}", int(asked) if asked.isdecimal() else pause
        except httpx.TransportError as error:
            fault, wait = str(error) or type(error).__name__, pause
        if time.monotonic() + wait > deadline:
            raise Refusal(Problem("server_unavailable", f"The server is not available: {fault}.", mend), 503)
        print(f"{fault}; trying again in {wait:g} s.", file=sys.stderr)
        time.sleep(wait)
        pause = min(2 * pause, 5)


def _job_in(reply: httpx.Response) -> dict[str, Any]:
    try:
        body: dict[str, Any] = reply.json()
        if reply.is_success and body["status"]:
            return body
        problems = [Problem(error["code"], error["message"], error["mend"]) for error in body["errors"]]
    except (ValueError, KeyError, TypeError):
        problems = [Problem("bad_reply", f"The reply, HTTP {reply.status_code}, is not fishmort's.", "Check --server.")]
    raise Refusal(problems, reply.status_code)
