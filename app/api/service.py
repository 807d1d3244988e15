"""The parts of a running service that its routes share."""

import asyncio
import logging
import time
from collections import defaultdict
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from typing import Annotated

from fastapi import Depends, Request

from app.intake.readers import Readers
from app.jobs.database import is_postgres, open_database
from app.jobs.embedded import EmbeddedQueue
from app.jobs.keys import Keys
from app.jobs.store import Job, Store
from app.jobs.upkeep import upkeep
from app.settings import Settings

log = logging.getLogger(__name__)


class Service:
    def __init__(self, settings: Settings) -> None:
        engine = open_database(settings.database_url)
        self.settings, self.keys, self.readers = settings, Keys(engine), Readers()
        self.keys_at_start = self.keys.in_use()
        self.draining = False
        self._waiting: dict[str, set[asyncio.Event]] = defaultdict(set)
        self._queue: EmbeddedQueue | None = None
        if is_postgres(engine):
            from app.jobs.postgres import defer

            self.store = Store(engine, defer)
        else:
            self.store, self._queue = Store(engine), EmbeddedQueue(engine, settings, self.job_changed)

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

    def job_added(self, quick: bool) -> None:
        if self._queue:
            self._queue.job_added(quick)

    def job_changed(self, job_id: str) -> None:
        for event in self._waiting.get(job_id, ()):
            event.set()

    async def wait_for(self, job_id: str, owner: str, seconds: float) -> Job | None:
        """The job, once it has finished or `seconds` have passed."""
        deadline, changed = time.monotonic() + seconds, asyncio.Event()
        self._waiting[job_id].add(changed)
        pause = seconds if self._queue else 0.01  # another process cannot wake this one, so look now and then
        try:
            while True:
                changed.clear()
                job = await asyncio.to_thread(self.store.get, job_id, owner)
                remaining = deadline - time.monotonic()
                if job is None or job.finished or remaining <= 0 or self.draining:
                    return job
                with suppress(TimeoutError):
                    await asyncio.wait_for(changed.wait(), min(pause, remaining))
                pause = max(pause, min(1.5 * pause, 0.25))
        finally:
            self._waiting[job_id].discard(changed)
            if not self._waiting[job_id]:
                del self._waiting[job_id]


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


TheService = Annotated[Service, Depends(_service)]
