"""Real processes, killed at bad moments."""

import json
import random
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import httpx
import psutil
import pytest
import sqlalchemy as sa

from app.api.intake import prepare
from app.api.upload import Upload
from app.jobs.attempts import MOST_LOSSES, Attempts
from app.jobs.database import open_database
from app.jobs.new_job import Sender
from app.jobs.packing import Ending
from app.jobs.pieces import Packed
from app.jobs.store import Store
from app.jobs.turns import QueueLimits
from tests.processes import alive, eventually, only_on
from tests.support import HALVING, long_request

pytestmark = pytest.mark.slow

JOBS = 500


def request_for(number):
    """Every tenth job is long enough to be caught running. Each has a label and an answer of its own."""
    if number % 10 == 0:
        return "nbw-mortality", {**long_request(35 + number // 100), "label": str(number)}
    rows = [{"age": age, "count": (2 + number) ** (3 - age)} for age in range(3)]
    return "catch-curve", {"data": rows, "label": str(number)}


def test_500_jobs_through_repeated_kills(start_server, database_url, request):
    on_postgres = database_url.startswith("postgres")
    servers = [start_server(workers=2, lease_seconds=2)] + ([start_server(lease_seconds=2)] if on_postgres else [])
    accepted, first_seen, done, kills, children = {}, {}, threading.Event(), [], []

    def submit(number):
        """As an ingestion job would: send again, under one key, until the job is accepted."""
        time.sleep(0.25)
        for attempt in range(3000):
            with suppress(httpx.TransportError):
                server = servers[(number + attempt) % len(servers)]
                reply = server.submit(*request_for(number), "wait=0.05", **{"Idempotency-Key": str(number)})
                if reply.is_success:
                    accepted[number] = reply.json()["id"]
                    if reply.status_code == 201:
                        first_seen[number] = reply.json()
                    return
                assert reply.status_code == 503, reply.text
            time.sleep(0.05)
        pytest.fail(f"job {number} was never accepted")

    def havoc():
        rng = random.Random(1)
        victims = ["pool", "api", "pool", "worker", "database"] if on_postgres else ["pool", "pool", "api"]
        while not done.wait(rng.uniform(0.3, 1)):
            kills.append(victim := victims[len(kills) % len(victims)])
            server = rng.choice(servers)
            if victim == "database":
                request.getfixturevalue("postgres").crash()
                request.getfixturevalue("postgres").start()
            elif victim == "pool":
                with suppress(psutil.Error, ValueError):
                    server.runner.busiest_pool_process().kill()
            else:
                children.extend((server if victim == "api" else server.runner).kill())
                server.start()

    with ThreadPoolExecutor(1) as saboteur, ThreadPoolExecutor(6) as callers:
        sabotage = saboteur.submit(havoc)
        try:
            list(callers.map(submit, range(JOBS)))
        finally:
            done.set()
        sabotage.result()

    jobs = {number: servers[0].finished(job_id) for number, job_id in accepted.items()}
    listed = servers[0].client.get("/v1/jobs?limit=1000").json()["jobs"]
    assert sorted(int(job["label"]) for job in listed) == list(range(JOBS))  # none lost or doubled
    assert all(jobs[number] == job for number, job in first_seen.items())  # no result was replaced
    for number, job in jobs.items():
        if job["status"] == "failed":  # by chance, killed three times
            assert (job["error"]["code"], job["attempts"] >= 3) == ("worker_died", True)
        elif number % 10:
            assert job["result"]["fits"][0]["estimates"]["S"]["value"] == pytest.approx(1 / (2 + number))
        else:
            assert len(job["result"]["fits"]) == 35 + number // 100
    rerun, failed = (
        sum(map(test, jobs.values())) for test in (lambda j: j["attempts"] > 1, lambda j: bool(j["error"]))
    )
    print(f"{len(kills)} kills {sorted(set(kills))}; {rerun} jobs ran again; {failed} failed")
    assert (len(kills) >= 6, rerun > 0) == (True, True)

    for server in servers:
        children += [*server.children(), *server.runner.children()]
        server.stop()
    eventually(lambda: not any(map(alive, children)))


def test_a_job_that_keeps_killing_its_process_fails_after_three_attempts_and_spares_its_neighbour(start_server):
    server = start_server(workers=2)
    doomed = server.start_long_job()
    neighbours = []
    for attempt in (1, 2, 3):
        eventually(lambda: (job := server.job(doomed))["attempts"] == attempt and job["progress"] > 0)  # noqa: B023
        eventually(lambda: sum(process.cpu_percent(0.2) > 20 for process in server.runner.pool_processes()) == 1)
        process = server.runner.busiest_pool_process()
        neighbours.append(server.start_long_job(400))
        process.kill()
        assert [server.finished(neighbours[-1])[key] for key in ("status", "attempts")] == ["succeeded", 1]
    job = server.finished(doomed)
    assert (job["status"], job["attempts"], job["error"]["code"]) == ("failed", 3, "worker_died")


@pytest.mark.parametrize(
    ("settings", "code"), [({"job_seconds": 1}, "time_limit"), ({"job_memory_mb": 30}, "memory_limit")]
)
def test_a_job_past_its_limit_fails_and_the_next_one_runs(start_server, settings, code):
    server = start_server(**settings)
    # Each of 10,000 tows lists one of 400 sizes, so four million zeros are to be filled in.
    rows = [{"tow": tow, "size": tow % 400, "count": 1 + tow % 7} for tow in range(10_000)]
    assert server.submit("nbw-mortality", {"data": rows}).json()["error"]["code"] == code
    assert server.submit("catch-curve", HALVING).json()["status"] == "succeeded"


@only_on("postgres")
def test_a_database_that_is_down_is_a_503_and_a_running_job_outlasts_it(start_server, postgres):
    server = start_server(lease_seconds=8)
    job_id = server.start_long_job(1500)
    postgres.crash()
    try:
        replies = [server.submit("catch-curve", HALVING), server.client.get("/readyz"), server.client.get("/healthz")]
        assert "fishmort_database_up 0" in server.client.get("/metrics").text
    finally:
        postgres.start()
    assert [reply.status_code for reply in replies] == [503, 503, 200]
    assert [server.finished(job_id)[key] for key in ("status", "attempts")] == ["succeeded", 1]
    assert server.submit("catch-curve", HALVING).json()["status"] == "succeeded"


@only_on("sqlite")
@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux, to limit another process's files")
def test_a_full_database_is_a_503_and_loses_nothing(start_server, tmp_path):
    server = start_server(log_level="error")
    room = (tmp_path / "jobs.db-wal").stat().st_size + 400_000
    psutil.Process(server.process.pid).rlimit(psutil.RLIMIT_FSIZE, (room, psutil.RLIM_INFINITY))
    replies = [server.submit("catch-curve", HALVING, "respond-async") for _ in range(30)]
    assert (replies[0].status_code, replies[-1].status_code, server.client.get("/readyz").status_code) == (
        202,
        503,
        503,
    )
    psutil.Process(server.process.pid).rlimit(psutil.RLIMIT_FSIZE, (psutil.RLIM_INFINITY,) * 2)
    assert server.client.get("/readyz").status_code == 200
    assert {server.finished(reply.json()["id"])["status"] for reply in replies if reply.is_success} == {"succeeded"}


def test_a_runner_that_was_given_up_for_dead_cannot_write_and_losses_are_capped(database_url):
    engine = open_database(database_url)
    store, attempts = Store(engine), Attempts(engine)
    job, _ = store.add(prepare("catch-curve", Upload(json.dumps(HALVING).encode())), Sender(""), QueueLimits(10))
    stale = attempts.begin(job.id)
    attempts.recover()
    attempts.begin(job.id)
    assert (attempts.report(stale, 0.5), attempts.finish(stale, Ending(Packed(b"{}")))) == (False, False)
    for _ in range(MOST_LOSSES - 1):
        attempts.recover()
        attempts.begin(job.id)
    assert store.get(job.id, "").summary()["error"]["code"] == "worker_lost"
    with engine.connect() as connection:
        assert connection.scalar(sa.text("SELECT count(*) FROM results")) == 0
    engine.dispose()
