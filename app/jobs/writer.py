"""Writing to the database from the event loop.

SQLite has one writer at a time, and every commit waits for the disk. So writes that arrive together are made in
order, in one transaction. No caller hears back before that has been committed.
"""

import asyncio
import threading
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from typing import Any, TypeVar

import sqlalchemy as sa

from app.jobs.database import is_postgres

Value = TypeVar("Value")
Reply = tuple[Any, Exception | None]

_shared = threading.local()


def transaction(engine: sa.Engine) -> AbstractContextManager[sa.Connection]:
    """A transaction of the caller's own, unless a `Writer` is making this call along with others."""
    connection = getattr(_shared, "connection", None)
    return engine.begin() if connection is None else nullcontext(connection)


class Writer:
    def __init__(self, engine: sa.Engine) -> None:
        self._engine = engine
        self._waiting: list[tuple[Callable[[], Any], asyncio.Future[Any]]] = []
        self._task: asyncio.Task[None] | None = None

    def __call__(self, write: Callable[..., Value], *args: Any) -> asyncio.Future[Value]:
        """`write` must use `transaction`. It is called again, alone, if a neighbour's failure rolls it back."""
        if is_postgres(self._engine):
            return asyncio.ensure_future(asyncio.to_thread(write, *args))
        future = asyncio.get_running_loop().create_future()
        self._waiting.append((partial(write, *args), future))
        if self._task is None or self._task.done():
            self._task = asyncio.create_task(self._drain())
        return future

    async def _drain(self) -> None:
        while self._waiting:
            await asyncio.sleep(0)  # a runner that a new job has woken can then begin it in the same commit
            writes, futures = zip(*self._waiting, strict=True)
            self._waiting = []
            for future, (value, error) in zip(futures, await asyncio.to_thread(self._commit, writes), strict=True):
                if not future.cancelled():
                    future.set_exception(error) if error else future.set_result(value)

    def _commit(self, writes: tuple[Callable[[], Any], ...]) -> list[Reply]:
        if len(writes) > 1:
            try:
                with self._engine.begin() as _shared.connection:
                    return [(write(), None) for write in writes]
            except Exception as error:
                if _is_locked(error):  # each would wait as long again
                    return [(None, error)] * len(writes)
            finally:
                _shared.connection = None
        return list(map(_alone, writes))


def _alone(write: Callable[[], Any]) -> Reply:
    try:
        return write(), None
    except Exception as error:
        return None, error


def _is_locked(error: Exception) -> bool:
    return getattr(getattr(error, "orig", None), "sqlite_errorname", None) == "SQLITE_BUSY"
