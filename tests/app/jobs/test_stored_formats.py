"""Each file in stored/ is a dump of a database in one format. Add a file for a new format; never change one."""

import math
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tests.processes import Server


@pytest.mark.parametrize("dump", sorted(Path(__file__).with_name("stored").glob("*.sql")), ids=lambda path: path.stem)
def test_a_stored_database_opens_whole_and_its_queued_job_runs(dump, tmp_path):
    with closing(sqlite3.connect(tmp_path / "jobs.db")) as database:
        database.executescript(dump.read_text("utf-8"))
    server = Server(tmp_path, f"sqlite:///{tmp_path}/jobs.db").start()
    try:
        listed = server.client.get("/v1/jobs").json()["jobs"]
        if dump.stem != "format_1":
            fits = server.job(listed.pop(0)["id"])["result"]["fits"]
            assert [(fit["group"]["lake"], fit["estimates"]["Z"]["value"]) for fit in fits] == [
                (at, pytest.approx(math.log(2))) for at in range(50)
            ]
        assert [job["label"] for job in listed] == ["queued", "finished"]
        for job in listed:
            (fit,) = server.finished(job["id"])["result"]["fits"]
            assert (fit["group"], fit["estimates"]["Z"]["value"]) == ({"lake": "Léman"}, pytest.approx(math.log(2)))
            rows = server.client.get(f"/v1/jobs/{job['id']}/request").json()["data"]
            assert [(row["age"], row["count"]) for row in rows[2:]] == [(3, 40), (4, None), (5, 10), ("6+", 30)]
            for export in ("result.csv", "plot.svg", "report.html"):
                assert server.client.get(f"/v1/jobs/{job['id']}/{export}").status_code == 200
            assert server.client.get(f"/v1/jobs/{job['id']}/summary").json()["answer"].startswith("About 50% die")
    finally:
        server.stop()
