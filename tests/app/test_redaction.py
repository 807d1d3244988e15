"""No secret reaches a log. Every secret here has "herring" in it."""

import json
import subprocess
import sys
from urllib.parse import quote

import pytest

from app.jobs import database
from tests.processes import PATIENCE, Server, environment, eventually, fishmort, free_port
from tests.support import HALVING, ROOT

PASSWORD = "red herring'\\+&%/é herring"
KEY = "fm_0123abcd_herring-herring_0"

CARELESS = """
import asyncio, logging, os, sys, threading, warnings
from app import logs
from app.jobs.worker import Worker

async def in_a_child(text):
    worker = Worker("json", 2**30)
    await worker.call(logging.warning, text)
    await worker.stop()

def fail():
    raise ValueError(text)

class Unraisable:
    def __del__(self):
        fail()

logs.configure()
text = sys.argv[1]
logging.getLogger("library").warning("%s %r %r", text, text, text.encode(), extra={"path": text})
logging.getLogger("library").warning("%d", text)
warnings.warn(text)
asyncio.run(in_a_child(text))
thread = threading.Thread(target=fail)
thread.start()
thread.join()
Unraisable()
fail()
"""


def python(script, *arguments, **variables):
    command = [sys.executable, "-c", script, *arguments]
    done = subprocess.run(command, env=environment() | variables, cwd=ROOT, capture_output=True, timeout=PATIENCE)
    return done.stderr.decode(errors="replace")


def test_every_way_into_the_log_is_covered():
    in_url, in_query, in_variable, signing = (f"{number} {PASSWORD} {number}" for number in range(4))
    url = f"postgresql://lab:{quote(in_url, safe='')}@127.0.0.1/jobs?password={quote(in_query)}"
    by_shape = f"{KEY} whsec_herring+herring= postgresql://a:her@herring@127.0.0.1/b password='a herring' kept"
    text = " ".join([url, in_url, in_query, in_variable, signing, by_shape])
    log = python(CARELESS, text, FISHMORT_DATABASE_URL=url, PGPASSWORD=in_variable, FISHMORT_WEBHOOK_SECRET=signing)
    assert "herring" not in log
    assert ["fm_0123abcd_***" in line and "kept" in str(json.loads(line)) for line in log.splitlines()] == [True] * 7


def test_a_command_that_crashes_shows_no_secret():
    script = "import os, app.cli, app.jobs.database as d; d.open_database = lambda _: {}[os.environ['PGPASSWORD']]; "
    log = python(script + "app.cli.main()", "keys", "list", PGPASSWORD=PASSWORD)
    assert ("KeyError" in log, "herring" in log) == (True, False)


def test_a_password_that_is_a_common_word_is_not_given_away_by_gaps():
    script = "from app import logs; import logging; logs.configure(); logging.warning('fishmort lab 1 coded cod')"
    for password in ("fishmort", "lab", "1", "code"):
        assert "fishmort lab 1 coded cod" in python(script, PGPASSWORD=password)


@pytest.mark.parametrize(
    ("url", "mend"),
    [
        ("postgresql://lab:red herring@ADDRESS/jobs", "cannot be opened: connection"),
        ("postgresql://lab@ADDRESS/jobs?password=herring&sslpassword=herring", "cannot be opened: connection"),
        ("postgresql://lab:red@herring@ADDRESS/jobs", "%40"),
        ("postgresql://lab:red@127.0.0.1:herring@ADDRESS/jobs", "%40"),
        ("postgresql://lab:red@ADDRESS/herring@ADDRESS/jobs", "%40"),
        ("postgresql://lab@ADDRESS/jobs?password=herring@ADDRESS/herring", "%40"),
        ("postgresql://lab:herring/jobs", "must look like"),
        ("mysql://lab:herring@ADDRESS/jobs", "must look like"),
        ("host=127.0.0.1 password=herring", "must look like"),
    ],
)
def test_a_database_that_cannot_be_opened_is_named_without_its_password(monkeypatch, url, mend):
    monkeypatch.setattr(database, "_CONNECT_SECONDS", 0)
    with pytest.raises(database.StartupError, match=mend) as refusal:
        database.open_database(url.replace("ADDRESS", f"127.0.0.1:{free_port()}"))
    assert "herring" not in str(refusal.value)


def test_a_bad_setting_or_a_key_given_for_its_id_is_not_shown(tmp_path):
    url = f"sqlite:///{tmp_path}/jobs.db"
    for done in (
        fishmort("keys", "list", database_url=url, webhook_hosts="127.0.0.1", webhook_secret="herring"),
        fishmort("keys", "revoke", KEY, database_url=url),
    ):
        assert (done.returncode, "Error:" in done.stderr, "herring" in done.stderr) == (2, True, False)


@pytest.mark.slow
@pytest.mark.parametrize(
    "url",
    [
        "postgresql://{name}:{spaced}@{address}/{name}?options=-c%20statement_timeout%3D600000",
        "postgresql://{name}@{address}/{name}?password={encoded}&options=-c+statement_timeout=600000",
        "postgresql://{name}@{address}/{name}",
    ],
)
def test_a_url_that_suits_the_api_suits_a_worker_and_an_outage_logs_no_password(postgres, tmp_path, monkeypatch, url):
    name = postgres.new_guarded_database(PASSWORD)
    if "?" not in url:
        monkeypatch.setenv("PGPASSWORD", PASSWORD)
    spellings = {"spaced": quote(PASSWORD, safe=" +"), "encoded": quote(PASSWORD, safe="")}
    url = url.format(name=name, address=f"127.0.0.1:{postgres.port}", **spellings)
    server = Server(tmp_path, url, log_level="debug").start()
    try:
        assert server.submit("catch-curve", HALVING).json()["status"] == "succeeded"
        server.client.get(f"/v1/jobs/{KEY}")
        postgres.execute(f"ALTER ROLE {name} PASSWORD 'changed'")
        postgres.execute(f"SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE usename = '{name}'")
        assert server.client.get("/readyz").status_code == 503
        eventually(lambda: b"password authentication failed" in server.runner.log.read_bytes())
    finally:
        server.stop()
    assert b"herring" not in server.log.read_bytes() + server.runner.log.read_bytes()
