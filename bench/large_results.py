"""What it costs to read a job of many groups: python -m bench.large_results [POSTGRESQL_URL]"""

import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import psutil

from bench.common import serving, show, timed
from tests.processes import eventually

AGES = np.arange(1, 21)


def job_of(server, groups):
    """The address of a finished job with twenty ages in each group."""
    counts = np.random.default_rng(1).poisson(600 * np.exp(-0.3 * AGES), (groups, AGES.size))
    rows = (f"{at},{age},{count}" for at, row in enumerate(counts.tolist()) for age, count in enumerate(row, start=1))
    body, waiting = "\n".join(["stock,age,count", *rows]), {"Prefer": "respond-async"}
    url = server.client.post("/v1/estimators/chapman-robson/jobs?group_by=stock", content=body, headers=waiting)
    url = url.headers["location"]
    eventually(lambda: server.client.get(f"{url}?result=false", headers={"Prefer": "wait=60"}).json()["finished_at"])
    return url


def seconds_to_get(server, url):
    return timed(lambda: server.client.get(url).raise_for_status(), 21)[0]


def one_part(server):
    few, many = job_of(server, 200), job_of(server, 20_000)
    for work, path in (
        ("One fit, by its number", "fits?offset={}&limit=1"),
        ("One fit, by its group", "fits?group.stock={}"),
        ("One group's plot", "plot.svg?fit={}"),
        ("The plot of all groups", "plot.svg"),
    ):
        small = seconds_to_get(server, f"{few}/{path.format(150)}")
        large = seconds_to_get(server, f"{many}/{path.format(15_000)}")
        yield [work, f"{1000 * small:.1f} ms", f"{1000 * large:.1f} ms", f"{large / small:.2f}"]


def downloads(server, url):
    """The most that the API's memory rises while four run at once."""

    def download(_):
        with server.client.stream("GET", url) as reply:
            return sum(map(len, reply.iter_bytes())), reply.num_bytes_downloaded

    api = psutil.Process(server.process.pid)
    before = peak = api.memory_info().rss
    with ThreadPoolExecutor(4) as pool:
        running = [pool.submit(download, at) for at in range(4)]
        while not all(each.done() for each in running):
            peak = max(peak, api.memory_info().rss)
            time.sleep(0.02)
    return [f"{size / 2**20:,.0f} MB" for size in (*running[0].result(), peak - before)]


def main(database_url=None):
    with serving(database_url) as server:
        show(["Request", "200 groups", "20,000 groups", "Ratio"], list(one_part(server)))
        url = job_of(server, 100_000)
        server.stop()  # so that no memory is left over from the upload
        server.start()
        show(["100,000 groups", "Sent, with gzip", "Added by four downloads"], [downloads(server, url)])


if __name__ == "__main__":
    main(*sys.argv[1:])
