"""A warm process that runs one function at a time, within limits, and can be stopped at any moment.

Each worker is a pebble pool of one. Processes that share a pool also share its pipe and lock, so a kill at
the wrong moment would take the neighbours down too.
"""

import asyncio
import gc
import importlib
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from pebble import ProcessExpired, ProcessPool

from app import logs
from app.signals import stop_signals
from app.threads import use_one_blas_thread

Value = TypeVar("Value")

_SPAWN = multiprocessing.get_context("spawn")
_progress: Any = None  # in a worker process: a number that its parent can read


class WorkerDied(Exception):
    """The process ended in the middle of its work."""


def report_progress(done: float) -> None:
    """Called in a worker process."""
    _progress.value = done


class Worker:
    def __init__(self, preload: str, memory_bytes: int) -> None:
        self._progress = _SPAWN.RawValue("d", 0.0)
        self._initargs = (preload, memory_bytes, self._progress)
        self._pool: ProcessPool | None = None
        self._pid: int | None = None

    @property
    def progress(self) -> float:
        return float(self._progress.value)

    async def start(self) -> ProcessPool:
        """Return once the process is ready for work, starting a new one if need be."""
        if self._pool is not None and self._pool.active:
            return self._pool
        await self.stop()
        use_one_blas_thread()
        os.environ["PYTHONSAFEPATH"] = "1"  # or an app.py in the current folder would shadow this package
        self._pool = pool = ProcessPool(1, initializer=_initialise, initargs=self._initargs, context=_SPAWN)
        self._pid = await self._result(pool, os.getpid)
        return pool

    async def call(self, function: Callable[..., Value], *args: Any) -> Value:
        """Cancelling this call stops the process; the next call starts another."""
        self._progress.value = 0.0
        return await self._result(await self.start(), function, *args)

    async def stop(self) -> None:
        pool, self._pool = self._pool, None
        if pool is not None:
            pool.stop()  # type: ignore[no-untyped-call]
            for process in multiprocessing.active_children():
                if process.pid == self._pid:
                    process.kill()
            await asyncio.shield(asyncio.to_thread(pool.join))

    async def _result(self, pool: ProcessPool, function: Callable[..., Value], *args: Any) -> Value:
        try:
            return await asyncio.wrap_future(pool.schedule(function, args))
        except (ProcessExpired, BrokenProcessPool) as error:
            await self.stop()
            raise WorkerDied(str(error)) from error
        except (asyncio.CancelledError, MemoryError):
            await self.stop()
            raise


def _initialise(preload: str, memory_bytes: int, progress: Any) -> None:
    global _progress
    _progress = progress
    # A service manager signals the whole process group, and it is for the parent to decide when work stops.
    for number in stop_signals():
        signal.signal(number, signal.SIG_IGN)
    logs.configure()
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    importlib.import_module(preload)
    gc.freeze()  # or every full collection would walk through all of SciPy
    gc.set_threshold(100_000)  # a batch of fits makes many objects, and hardly any cycles
    if sys.platform == "linux":
        import resource

        import numpy as np

        np.linalg.qr(np.ones((300, 300)) @ np.eye(300))  # BLAS aborts if its first buffer is refused
        in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        with suppress(ValueError):  # a lower limit is already in force
            resource.setrlimit(resource.RLIMIT_AS, (in_use + memory_bytes, resource.getrlimit(resource.RLIMIT_AS)[1]))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def _exit_with_parent() -> None:
    """pebble's children would outlive a kill -9 of their parent."""
    parent = multiprocessing.parent_process()
    if parent is not None:
        parent.join()
        os._exit(1)
