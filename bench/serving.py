"""A throwaway server on loopback for the benchmarks, borrowed from the tests."""

import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from tests.processes import Server


@contextmanager
def serving(database_url=None, **settings):
    with tempfile.TemporaryDirectory() as folder:
        server = Server(folder, database_url or f"sqlite:///{folder}/jobs.db", **settings).start()
        try:
            yield server
        finally:
            server.stop()
