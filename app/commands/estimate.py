"""fishmort estimate: the service's own steps, in this process and with no database."""

import asyncio
import json
import sys
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import httpx
import orjson
from rich.console import Console
from rich.progress import Progress

from app import limits
from app.intake.prepare import Prepared, prepare
from app.intake.readers import Readers, may_be_workbook
from app.intake.upload import Upload
from app.jobs.run import run
from app.problems import Problem, Refusal, quote, too_large
from app.reports.terminal import print_result
from app.reports.tidy import result_csv

Pairs = list[tuple[str, str]]

_QUIET_SECONDS = 0.5  # work that ends sooner shows no progress bar


def pairs(
    options: list[str], columns: list[str], read: list[str], group_by: list[str], label: str | None, fail_on: str | None
) -> Pairs:
    """The flags, as the query string of a bare upload."""
    found = [
        (
            "request",
            json.dumps({"group_by": group_by or None, "label": label} | ({"fail_on": fail_on} if fail_on else {})),
        )
    ]
    for flag, section, items in (
        ("-o", "options", options),
        ("--column", "columns", columns),
        ("--read", "read", read),
    ):
        for item in items:
            name, equals, value = item.partition("=")
            if not equals or not name:
                raise Refusal(Problem("bad_flag", f"{flag} has {quote(item)}.", f"Write it as {flag} name=value."))
            found.append((name if name.startswith("read.") else f"{section}.{name.strip()}", value))
    return found


def content_of(file: Path | None) -> bytes:
    if file is None:
        return b""
    try:
        with sys.stdin.buffer if str(file) == "-" else file.open("rb") as stream:
            content = stream.read(limits.BODY_BYTES + 1)
    except OSError as error:
        raise Refusal(Problem("unreadable_file", f"{file}: {error.strerror}.", "Check the file's path.")) from None
    if len(content) > limits.BODY_BYTES:
        raise too_large(f"The file is over the limit of {limits.BODY_BYTES // 2**20} MB.")
    return content


def upload_of(content: bytes, tows: bytes | None, query: Pairs) -> Upload:
    """A bare body or, with a second table, a form."""
    if tows is None:
        return Upload(content, "application/octet-stream", query)
    form = httpx.Request("POST", "/", files={"file": content, "tows": tows})
    return Upload(form.read(), form.headers["content-type"], query)


def run_here(estimator: str, upload: Upload) -> dict[str, Any]:
    """A job document, like the service's."""
    created, apart = _now(), may_be_workbook(upload.content())
    prepared = asyncio.run(_read_apart(estimator, upload)) if apart else prepare(estimator, upload)
    started = _now()
    with progress_bar(estimator) as progress:
        outcome = run(prepared.submission, progress)
    return {
        "id": str(uuid.uuid4()),
        "estimator": estimator,
        "label": prepared.label,
        "status": outcome.status,
        "progress": 1.0,
        "attempts": 1,
        "created_at": created,
        "started_at": started,
        "finished_at": _now(),
        "error": outcome.error,
        "callback": None,
        "result": outcome.result and orjson.loads(outcome.result),
    }


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[float], None]]:
    """On standard error, if that is a terminal."""
    console, began = Console(stderr=True), time.monotonic()
    bar = Progress(console=console, transient=True, disable=not console.is_terminal, redirect_stdout=False)
    task = bar.add_task(title, total=1)

    def advance(done: float) -> None:
        bar.update(task, completed=done)
        if time.monotonic() - began > _QUIET_SECONDS and done < 1:
            bar.start()

    try:
        yield advance
    finally:
        if bar.live.is_started:
            bar.stop()


def show(job: dict[str, Any], output: str) -> None:
    if output == "json":
        sys.stdout.buffer.write(orjson.dumps(job, option=orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE))
    elif job["result"] and output == "csv":
        sys.stdout.buffer.write(result_csv(job["result"]).encode())
    elif job["result"]:
        print_result(Console(), job["estimator"], job["result"])


def check_plot_name(plot: Path | None) -> None:
    if plot and plot.suffix.lower() not in (".svg", ".png", ".pdf"):
        raise Refusal(Problem("bad_flag", f"--plot has {quote(plot.name)}.", "End the name in .svg, .png or .pdf."))


def export(job: dict[str, Any], plot: Path | None, report: Path | None) -> None:
    if not (plot or report) or not job["result"] or all(fit["error"] for fit in job["result"]["fits"]):
        return
    from app.reports.html import report_html
    from app.reports.plots import draw

    try:
        if plot:
            plot.write_bytes(draw(job, file_format=plot.suffix[1:].lower()))
        if report:
            report.write_text(report_html(job), encoding="utf-8")
    except OSError as error:
        raise Refusal(Problem("unwritable_file", f"{error.filename}: {error.strerror}.", "Check the path.")) from None


async def _read_apart(estimator: str, upload: Upload) -> Prepared:
    readers = Readers()
    try:
        return await readers.call(upload.body, prepare, estimator, upload)
    finally:
        await readers.stop()


def _now() -> str:
    return datetime.now(UTC).isoformat().replace("+00:00", "Z")
