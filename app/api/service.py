"""The parts of a running service that its routes share."""

import asyncio
import logging
import time
from collections import defaultdict
from collections.abc import AsyncIterator, Callable
from contextlib import AsyncExitStack, asynccontextmanager
from typing import Annotated, Any, TypeVar

from fastapi import Depends, Request

from app.api.readers import Readers
from app.jobs.database import is_postgres, open_database
from app.jobs.embedded import EmbeddedQueue, wait_at_most
from app.jobs.keys import Keys
from app.jobs.new_job import NewJob, Sender
from app.jobs.store import Job, Store
from app.jobs.turns import QueueLimits
from app.jobs.upkeep import upkeep
from app.jobs.writer import Writer
from app.settings import Settings

Value = TypeVar("Value")

log = logging.getLogger(__name__)


class Service:
    def __init__(self, settings: Settings) -> None:
        engine = open_database(settings.database_url)
        self.settings, self.keys, self.readers = settings, Keys(engine), Readers()
        self.keys_at_start = self.keys.in_use()
        self.draining = False
        self._write = Writer(engine)
        self._waiting: dict[str, set[asyncio.Event]] = defaultdict(set)
        self._queue: EmbeddedQueue | None = None
        if is_postgres(engine):
            from app.jobs.postgres import defer

            self.store = Store(engine, defer)
        else:
            self.store, self._queue = Store(engine), EmbeddedQueue(engine, self._write, settings, self.job_changed)

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        async with AsyncExitStack() as stack:
            stack.callback(self.store.engine.dispose)
            stack.push_async_callback(self.readers.stop)
            await stack.enter_async_context(upkeep(self.store, self.settings))
            if self._queue:
                stack.push_async_callback(self._queue.stop)
                await self._queue.start()
            else:
                log.info("On PostgreSQL, jobs are run by separate `fishmort worker` processes")
            yield

    def begin_draining(self) -> None:
        """Start no more jobs, and answer those who are waiting with their job as it stands."""
        self.draining = True
        if self._queue:
            self._queue.begin_draining()
        for job_id in self._waiting:
            self.job_changed(job_id)

    async def look_up(self, read: Callable[..., Value], *args: Any) -> Value:
        """A read of a small row. SQLite makes it at once, in less time than it takes to hand it to a thread."""
        return read(*args) if self._queue else await asyncio.to_thread(read, *args)

    async def add(self, prepared: NewJob, sender: Sender) -> tuple[Job, bool]:
        """The stored job, and whether it is new."""
        limits = QueueLimits(self.settings.max_queued_jobs, self.settings.max_queued_per_key)
        stored = self._write(self.store.add, prepared, sender, limits)
        if self._queue:
            self._queue.job_added(prepared.quick)
        return await stored

    def job_changed(self, job_id: str) -> None:
        for event in self._waiting.get(job_id, ()):
            event.set()

    async def wait_for(self, job_id: str, owner: str, seconds: float, new_and_quick: bool = False) -> Job | None:
        """The job, once it has finished or `seconds` have passed."""
        deadline, changed = time.monotonic() + seconds, asyncio.Event()
        self._waiting[job_id].add(changed)
        pause = seconds if self._queue else 0.01  # another process cannot wake this one, so look now and then
        read = self.look_up if new_and_quick else asyncio.to_thread
        try:
            if new_and_quick:
                await wait_at_most(changed, min(pause, 0.1))
            while True:
                changed.clear()
                job = await read(self.store.get, job_id, owner)
                remaining = deadline - time.monotonic()
                if job is None or job.finished or remaining <= 0 or self.draining:
                    return job
                await wait_at_most(changed, min(pause, remaining))
                pause = max(pause, min(1.5 * pause, 0.25))
        finally:
            self._waiting[job_id].discard(changed)
            if not self._waiting[job_id]:
                del self._waiting[job_id]


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


TheService = Annotated[Service, Depends(_service)]
