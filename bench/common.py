"""What the benchmarks share. Servers are throwaway ones on loopback, borrowed from the tests."""

import tempfile
import time
from contextlib import contextmanager
from itertools import chain
from statistics import median

from tests.processes import Server


@contextmanager
def serving(database_url=None, **settings):
    with tempfile.TemporaryDirectory() as folder:
        server = Server(folder, database_url or f"sqlite:///{folder}/jobs.db", **settings).start()
        try:
            yield server
        finally:
            server.stop()


def timed(call, repeats):
    """The median seconds of a call, after one to warm up; and what it returned."""
    seconds, returned = [], call()
    for _ in range(repeats):
        began = time.perf_counter()
        returned = call()
        seconds.append(time.perf_counter() - began)
    return median(seconds), returned


def rows_of(table):
    return [
        dict(zip(table, row, strict=True)) for row in zip(*(column.tolist() for column in table.values()), strict=True)
    ]


def show(header, rows):
    """As a Markdown table, a row at a time."""
    for row in chain([header, ["---"] * len(header)], rows):
        print(f"| {' | '.join(map(str, row))} |", flush=True)
    print()
