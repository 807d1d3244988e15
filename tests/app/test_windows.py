"""What differs on Windows, as far as another system can imitate it."""

import asyncio
import os
import signal
import sys
from pathlib import Path

import pytest
from fastapi import Request

from app.api.body import received
from app.api.readers import SMALL_BYTES
from tests.processes import PATIENCE, Process, Server, fishmort, only_on
from tests.support import EXAMPLES, HALVING

LIKE_WINDOWS = """
import asyncio, mimetypes, os, signal, sys

def unsupported(*_):
    raise NotImplementedError

class Policy(asyncio.DefaultEventLoopPolicy):
    new_event_loop = unsupported  # psycopg refuses the loop that Windows would give

if "worker" in sys.argv:
    asyncio.set_event_loop_policy(Policy())
asyncio.SelectorEventLoop.add_signal_handler = unsupported
signal.SIGBREAK = signal.SIGUSR1
sys.modules["uvloop"] = None
vars(os).pop("sched_getaffinity", None)
for suffix in (".js", ".css", ".html", ".png"):
    mimetypes.add_type("text/plain", suffix)

from app.cli import main
main()
"""

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="these imitate Windows on other systems")


def test_the_page_and_docs_get_their_types_whatever_the_registry_says(tmp_path):
    server = Server(tmp_path, f"sqlite:///{tmp_path}/jobs.db")
    server.command[:1] = [sys.executable, "-c", LIKE_WINDOWS]
    types = {
        "/": "text/html",
        "/web/main.js": "text/javascript",
        "/web/style.css": "text/css",
        "/static-offline-docs/swagger-ui-bundle.js": "text/javascript",
        "/static-offline-docs/swagger-ui.css": "text/css",
        "/static-offline-docs/favicon.png": "image/png",
    }
    try:
        server.start()
        assert {path: server.client.get(path).headers["content-type"].split(";")[0] for path in types} == types
        assert server.submit("catch-curve", HALVING).json()["status"] == "succeeded"
    finally:
        assert server.stop() == 0


@only_on("postgres")
@pytest.mark.parametrize("key", ["SIGINT", "SIGUSR1"], ids=["Ctrl-C", "Ctrl-Break"])
def test_a_worker_starts_runs_a_job_and_stops_cleanly(start_server, database_url, tmp_path, key):
    server = start_server(with_worker=False)
    worker = Process(tmp_path, ["-c", LIKE_WINDOWS, "worker"], sys.executable, database_url=database_url).start()
    try:
        assert server.submit("catch-curve", HALVING).json()["status"] == "succeeded", worker.log.read_text()
        worker.process.send_signal(getattr(signal, key))
        assert worker.process.wait(PATIENCE) == 0
    finally:
        worker.stop()


def test_an_upload_that_cannot_be_deleted_does_not_fail_its_request(monkeypatch, tmp_path):
    def in_use(*_, **__):
        raise OSError("The file is being used by another process")

    async def receive():
        return {"type": "http.request", "body": bytes(SMALL_BYTES + 1)}

    async def upload():
        async with received(Request({"type": "http", "headers": [], "query_string": b""}, receive), 2**30) as held:
            monkeypatch.setattr(os, "unlink", in_use)
            return held.body

    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert asyncio.run(upload()).stat().st_size == SMALL_BYTES + 1


def test_a_database_may_lie_in_a_folder_named_as_on_windows(tmp_path):
    path = Path(tmp_path, "C:\\Users\\Åse Ødegård@lab", "fishmort.db")
    assert fishmort("keys", "create", database_url=f"sqlite:///{path}").returncode == 0
    assert path.is_file()


def test_the_command_line_relies_on_no_default_encoding(monkeypatch, tmp_path):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    monkeypatch.setenv("PYTHONWARNDEFAULTENCODING", "1")
    monkeypatch.setenv("PYTHONWARNINGS", "always::EncodingWarning")
    monkeypatch.setattr("locale.getencoding", lambda: "cp1252")
    report = tmp_path / "report.html"
    estimated = fishmort("estimate", "catch-curve", EXAMPLES / "simulated_ages.csv", "--report", report, "--label", "ł")
    migrated = fishmort("keys", "list", database_url=f"sqlite:///{tmp_path}/jobs.db")
    for done in (estimated, migrated):
        ours = [line for line in done.stderr.splitlines() if "EncodingWarning" in line and "site-packages" not in line]
        assert (done.returncode, ours) == (0, [])
    assert "ł" in report.read_text(encoding="utf-8")
