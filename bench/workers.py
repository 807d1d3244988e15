"""CPU-heavy jobs on one worker and on two, on both databases: python -m bench.workers"""

import statistics
import time
from contextlib import ExitStack

from bench.common import serving
from tests.postgres import Postgres
from tests.processes import Process
from tests.support import long_request

REQUEST = long_request(300)


def batch_seconds(server):
    began = time.perf_counter()
    jobs = [server.submit("nbw-mortality", REQUEST, "respond-async").json()["id"] for _ in range(8)]
    assert all(server.finished(job)["status"] == "succeeded" for job in jobs)
    return time.perf_counter() - began


def median_seconds(database_url, workers):
    """On SQLite a worker is a pool process; on PostgreSQL it is a `fishmort worker` with one."""
    with serving(database_url, with_worker=False, workers=workers) as server, ExitStack() as stack:
        for _ in range(workers if database_url else 0):
            stack.callback(Process(server.folder, ["worker"], database_url=database_url).start().stop)
        return statistics.median(batch_seconds(server) for _ in range(3))


def main():
    postgres = Postgres()
    try:
        print("| Database | One worker | Two workers | Speed-up |\n| --- | --- | --- | --- |")
        for name, url in (("SQLite", None), ("PostgreSQL", postgres.new_database())):
            one, two = median_seconds(url, 1), median_seconds(url, 2)
            print(f"| {name} | {one:.1f} s | {two:.1f} s | {one / two:.2f} |")
    finally:
        postgres.remove()


if __name__ == "__main__":
    main()
