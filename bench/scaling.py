"""What must stay flat as jobs grow and pile up: python -m bench.scaling"""

import sqlite3
import subprocess
import sys
from pathlib import Path

import numpy as np
import psutil

from bench.common import serving, show, timed
from tests.processes import COMMAND
from tests.support import HALVING


def cost_per_group():
    rng, header = np.random.default_rng(1), "stock," + ",".join(map(str, range(1, 13)))
    with serving() as server:
        for groups in (1_000, 10_000, 100_000):
            counts = rng.poisson(400 * np.exp(-0.4 * np.arange(1, 13) + rng.normal(0, 0.5, (groups, 12))))
            file = "\n".join([header, *(f"{n},{','.join(map(str, row))}" for n, row in enumerate(counts.tolist()))])

            def job(file=file):
                reply = server.client.post("/v1/estimators/poisson-glmm/jobs?group_by=stock&first_age=1", content=file)
                while reply.status_code == 202 or b'"status":"running"' in reply.content[:200]:
                    reply = server.client.get(f"/v1/jobs/{reply.json()['id']}", headers={"Prefer": "wait=60"})
                assert b'"status":"succeeded"' in reply.content[:200]

            yield [f"{groups:,}", f"{1000 * timed(job, 1 if groups > 10_000 else 3)[0] / groups:.2f} ms"]


def copy_the_first_job(path, total):
    """Until `total` are stored, each with its own id, request and result."""
    with sqlite3.connect(path, timeout=60) as database:
        (last,) = database.execute("SELECT max(number) FROM jobs").fetchone()
        names = [row[1] for row in database.execute("PRAGMA table_info(jobs)") if row[1] not in ("number", "id")]
        numbers = f"WITH RECURSIVE n(i) AS (SELECT {last + 1} UNION ALL SELECT i + 1 FROM n WHERE i < {total})"
        columns = ", ".join(names)
        copies = f"SELECT i, lower(hex(randomblob(18))), {columns} FROM n, jobs WHERE number = 1"
        database.execute(f"{numbers} INSERT INTO jobs (number, id, {columns}) {copies}")
        for table in ("submissions", "results"):
            database.execute(f"{numbers} INSERT INTO {table} (job, body) SELECT i, body FROM n, {table} WHERE job = 1")
        database.commit()
        database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        return [row[0] for row in database.execute("SELECT id FROM jobs ORDER BY random() LIMIT 400")]


def cost_per_stored_job():
    with serving() as server:
        get, columns = server.client.get, []
        server.submit("catch-curve", HALVING)
        for total in (10_000, 1_000_000):
            ids = iter(copy_the_first_job(Path(server.folder, "jobs.db"), total))
            calls = {
                "Submit and wait": lambda: server.submit("catch-curve", HALVING),
                "Get a random job": lambda ids=ids: get(f"/v1/jobs/{next(ids)}"),
                "List the newest": lambda: get("/v1/jobs"),
                "List by a status that none has": lambda: get("/v1/jobs?status=failed"),
                "List by a label that none has": lambda: get("/v1/jobs?label=none"),
                "List by a time that none has": lambda: get("/v1/jobs?created_before=2001-01-01"),
            }
            columns.append([timed(lambda call=call: call().raise_for_status(), 300)[0] for call in calls.values()])
    return [
        [name, f"{1000 * few:.2f} ms", f"{1000 * many:.2f} ms", f"{many / few:.2f}"]
        for name, few, many in zip(calls, *columns, strict=True)
    ]


def memory():
    with serving() as server:
        for done in range(1, 20_001):
            server.submit("catch-curve", HALVING).raise_for_status()
            if done in (1_000, 5_000, 10_000, 20_000):
                processes = [psutil.Process(server.process.pid), *server.children()]
                yield [f"{done:,}", f"{sum(process.memory_info().rss for process in processes) / 2**20:.0f} MB"]


def main():
    show(["Groups in a `poisson-glmm` job", "Time per group"], cost_per_group())
    show(["Request", "10,000 jobs stored", "1,000,000", "Ratio"], cost_per_stored_job())
    show(["Requests served", "Memory, all processes"], memory())
    seconds, done = timed(
        lambda: subprocess.run([sys.executable, "-X", "importtime", COMMAND, "--help"], capture_output=True), 5
    )
    verb = "imports" if b"scipy" in done.stderr else "does not import"
    print(f"fishmort --help takes {seconds:.2f} s, and {verb} SciPy.")


if __name__ == "__main__":
    main()
