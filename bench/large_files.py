"""Time and memory for large uploads, and how other requests fare meanwhile: python -m bench.large_files"""

import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from bench.common import serving

URL = "/v1/estimators/beverton-holt/jobs?k=0.3&linf=600&lc=200&group_by=station"
SMALL = {"data": [{"age": age, "count": 160 >> age} for age in range(5)]}


def fish_file(rows):
    rng = np.random.default_rng(1)
    length = 600 - 400 * np.exp(-0.3 * rng.exponential(1 / 0.6, rows))
    lines = (
        f"F{n:07},2020-05-{1 + n % 28:02},station {n % 20},{x:.1f},{1e-5 * x**3:.3f},gill net\n"
        for n, x in enumerate(length)
    )
    return ("fish,date,station,TL (mm),weight (g),gear\n" + "".join(lines)).encode()


def peak_megabytes(server):
    """The sum of each process's own peak, which is more than they ever held at once."""
    pids = [server.process.pid, *(child.pid for child in server.children())]
    lines = (line for pid in pids for line in Path(f"/proc/{pid}/status").read_text().splitlines())
    return sum(int(line.split()[1]) for line in lines if line.startswith("VmHWM")) / 1024


def seconds(call, *args, **kwargs):
    began = time.perf_counter()
    assert call(*args, **kwargs).json()["status"] == "succeeded"
    return time.perf_counter() - began


def main():
    print("| Rows | File | Time | Peak memory, all processes | Slowest small job meanwhile |\n" + "| --- " * 5 + "|")
    times = {}
    for rows in (100_000, 1_000_000, 2_000_000):
        sent = {"content": fish_file(rows), "headers": {"Prefer": "wait=60"}}
        with serving() as server, ThreadPoolExecutor(1) as other:
            seconds(server.client.post, URL, **sent)  # starts the reader
            times[rows] = statistics.median(seconds(server.client.post, URL, **sent) for _ in range(3))
            upload, waits = other.submit(seconds, server.client.post, URL, **sent), []
            while not upload.done():
                waits.append(seconds(server.submit, "catch-curve", SMALL))
            size, memory = len(sent["content"]) / 2**20, peak_megabytes(server)
        print(f"| {rows:,} | {size:.0f} MB | {times[rows]:.2f} s | {memory:.0f} MB | {max(waits):.2f} s |")
    print(f"\nA million rows take {times[1_000_000] / times[100_000]:.1f} times as long as 100,000.")


if __name__ == "__main__":
    main()
