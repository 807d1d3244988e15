"""Where uploads are read and exports are made: tiny text at once, small text in a thread, the rest in a process."""

import asyncio
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from app.jobs.worker import Worker, WorkerDied
from fishmort import limits
from fishmort.problems import too_large
from fishmort.tables.workbook import OLE, ZIP

Value = TypeVar("Value")

SMALL_BYTES = 256 * 2**10
_TINY_BYTES = 2**11  # this little is read in less time than a thread takes to wake
_LARGE_BYTES = 4 * 2**20


def may_be_workbook(body: bytes) -> bool:
    """A tiny workbook can describe a vast sheet, so all of them are read under a memory limit."""
    return ZIP in body or OLE in body


class Readers:
    """Processes start on first use. Large uploads have their own, so that they hold up no others."""

    def __init__(self) -> None:
        self._workers = [Worker("app.api.intake", limits.READER_MEMORY_BYTES) for _ in range(4)]
        self._medium: asyncio.LifoQueue[Worker] = asyncio.LifoQueue()
        self._large: asyncio.LifoQueue[Worker] = asyncio.LifoQueue()
        self._plots: asyncio.LifoQueue[Worker] = asyncio.LifoQueue()
        for queue, worker in zip((self._medium, self._large, self._large, self._plots), self._workers, strict=True):
            queue.put_nowait(worker)

    async def call(
        self, content: bytes | Path, function: Callable[..., Value], *args: Any, draws: bool = False
    ) -> Value:
        """`function(*args)`, in the place that suits the size of `content`. Matplotlib is not safe in threads."""
        size = len(content) if isinstance(content, bytes) else content.stat().st_size
        if isinstance(content, bytes) and size <= SMALL_BYTES and not draws and not may_be_workbook(content):
            return function(*args) if size <= _TINY_BYTES else await asyncio.to_thread(function, *args)
        queue = self._large if size > _LARGE_BYTES else self._plots if draws else self._medium
        worker = await queue.get()
        try:
            async with asyncio.timeout(limits.READER_SECONDS):
                return await worker.call(function, *args)
        except (WorkerDied, MemoryError, TimeoutError):
            message = "Reading this file takes more memory or time than is allowed."
            raise too_large(
                message, "Split it. For a workbook, delete stray cells far from the table, or save as CSV."
            ) from None
        finally:
            queue.put_nowait(worker)

    async def stop(self) -> None:
        await asyncio.gather(*(worker.stop() for worker in self._workers))
