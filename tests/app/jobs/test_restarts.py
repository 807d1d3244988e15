import sqlite3
from concurrent.futures import ThreadPoolExecutor

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from app.jobs.database import open_database
from app.jobs.schema import metadata
from tests.processes import PATIENCE, alive, eventually, fishmort, free_port, only_on
from tests.support import HALVING, long_request


def test_the_migrations_make_the_schema_even_when_several_processes_start_at_once(database_url):
    with ThreadPoolExecutor(3) as pool:
        assert [
            done.stderr for done in pool.map(lambda _: fishmort("keys", "list", database_url=database_url), "abc")
        ] == [""] * 3
    engine = open_database(database_url)
    with engine.connect() as connection:
        ours = {"include_name": lambda name, *_: not (name or "").startswith("procrastinate_")}
        assert compare_metadata(MigrationContext.configure(connection, opts=ours), metadata) == []
    engine.dispose()


def test_sqlite_is_durable(tmp_path):
    with open_database(f"sqlite:///{tmp_path}/new/folder/jobs.db").connect() as connection:
        assert [connection.scalar(sa.text(f"PRAGMA {name}")) for name in ("journal_mode", "synchronous")] == ["wal", 2]


@pytest.mark.slow
def test_sigterm_lets_a_running_job_finish(start_server):
    server = start_server(drain_seconds=PATIENCE)
    job_id = server.start_long_job(1000)
    for process in (*server.runner.pool_processes(), server.runner.process):  # as a service manager would
        process.terminate()
    assert server.runner.process.wait(PATIENCE) == 0
    assert [server.start().job(job_id)[key] for key in ("status", "attempts")] == ["succeeded", 1]


@pytest.mark.slow
def test_results_survive_a_stop_and_unfinished_jobs_run_at_the_next_start(start_server):
    server = start_server(drain_seconds=0)
    done = server.submit("catch-curve", HALVING).json()
    pending = [
        server.submit("nbw-mortality", long_request(1000), prefer="respond-async").json()["id"] for _ in range(2)
    ]
    eventually(lambda: server.job(pending[0])["status"] == "running")
    assert server.stop() == 0

    server.start()
    assert server.job(done["id"]) == done
    jobs = [server.finished(job_id) for job_id in pending]
    assert [(job["status"], job["attempts"], len(job["result"]["fits"])) for job in jobs] == [
        ("succeeded", 2, 1000),
        ("succeeded", 1, 1000),
    ]


@pytest.mark.slow
def test_kill_9_loses_no_job_and_leaves_no_process(start_server):
    server = start_server()
    job_id = server.submit("nbw-mortality", long_request(1000), prefer="respond-async").json()["id"]
    eventually(lambda: server.job(job_id)["status"] == "running")
    children = server.runner.kill()
    eventually(lambda: not any(map(alive, children)))
    assert server.start().finished(job_id)["status"] == "succeeded"


@only_on("sqlite")
def test_a_second_server_on_one_file_refuses(start_server, database_url):
    start_server()
    second = fishmort("serve", "--port", free_port(), database_url=database_url)
    assert (second.returncode, "already serving" in second.stderr) == (1, True)


def test_a_database_from_a_newer_release_is_left_alone(tmp_path):
    open_database(url := f"sqlite:///{tmp_path}/jobs.db").dispose()
    with sqlite3.connect(tmp_path / "jobs.db") as connection:
        connection.execute("UPDATE alembic_version SET version_num = '9999'")
    refused = fishmort("serve", "--port", free_port(), database_url=url)
    assert (refused.returncode, "newer fishmort" in refused.stderr) == (1, True)
