"""The parts of a running service that its routes share."""

import asyncio
import time
from collections import defaultdict
from contextlib import suppress
from typing import Annotated

from fastapi import Depends, Request

from app.intake.readers import Readers
from app.jobs.database import open_database
from app.jobs.embedded import EmbeddedQueue
from app.jobs.store import Job, Store
from app.settings import Settings


class Service:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.store = Store(open_database(settings.database_url))
        self.queue = EmbeddedQueue(self.store.engine, settings, self.job_changed)
        self.readers = Readers()
        self.draining = False
        self._waiting: dict[str, set[asyncio.Event]] = defaultdict(set)

    async def start(self) -> None:
        await self.queue.start()

    def begin_draining(self) -> None:
        """Answer those who are waiting now, with their job as it stands."""
        self.draining = True
        for job_id in self._waiting:
            self.job_changed(job_id)

    async def stop(self) -> None:
        await asyncio.gather(self.queue.stop(), self.readers.stop())
        self.store.engine.dispose()

    def job_changed(self, job_id: str) -> None:
        for event in self._waiting.get(job_id, ()):
            event.set()

    async def wait_for(self, job_id: str, seconds: float) -> Job | None:
        """The job, once it has finished or `seconds` have passed."""
        deadline, changed = time.monotonic() + seconds, asyncio.Event()
        self._waiting[job_id].add(changed)
        try:
            while True:
                changed.clear()
                job = await asyncio.to_thread(self.store.get, job_id)
                remaining = deadline - time.monotonic()
                if job is None or job.finished or remaining <= 0 or self.draining:
                    return job
                with suppress(TimeoutError):
                    await asyncio.wait_for(changed.wait(), remaining)
        finally:
            self._waiting[job_id].discard(changed)
            if not self._waiting[job_id]:
                del self._waiting[job_id]


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


TheService = Annotated[Service, Depends(_service)]
