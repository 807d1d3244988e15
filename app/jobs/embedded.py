"""The queue for SQLite: this process hands jobs from the table to its own workers."""

import asyncio
import logging
from collections.abc import Callable
from contextlib import suppress

import sqlalchemy as sa
from filelock import FileLock, Timeout

from app.jobs.attempts import Attempts
from app.jobs.database import StartupError
from app.jobs.runner import Runner, persistently
from app.jobs.writer import Writer
from app.settings import Settings

log = logging.getLogger(__name__)


async def wait_at_most(event: asyncio.Event, seconds: float) -> None:
    with suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            await event.wait()


class EmbeddedQueue:
    def __init__(self, engine: sa.Engine, writer: Writer, settings: Settings, on_change: Callable[[str], None]) -> None:
        self._attempts, self._settings, self._on_change = Attempts(engine), settings, on_change
        self._write = writer
        self._lock = FileLock(f"{engine.url.database}.serve.lock", thread_local=False)
        self._idle: list[tuple[bool, asyncio.Event]] = []  # whether it takes quick jobs only, and its wake-up
        self._lanes: list[asyncio.Task[None]] = []
        self._draining = False
        try:
            self._lock.acquire(timeout=2)
        except Timeout:
            raise StartupError(
                f"Another fishmort is already serving {engine.url.database}. "
                "Stop it, or set FISHMORT_DATABASE_URL to another file. Only PostgreSQL can be shared."
            ) from None

    async def start(self) -> None:
        await asyncio.to_thread(self._attempts.recover)
        # One runner more than `workers` takes quick jobs only, so that long ones cannot hold them up.
        runners = [Runner(self._attempts, self._write, self._settings) for _ in range(self._settings.workers + 1)]
        await asyncio.gather(*(runner.warm_up() for runner in runners))
        self._lanes = [asyncio.create_task(self._work(runner, at == 0)) for at, runner in enumerate(runners)]

    def job_added(self, quick: bool) -> None:
        """It is enough that the writer has the job, since the runner that wakes will come after it."""
        able = [wake for quick_only, wake in self._idle if (quick or not quick_only) and not wake.is_set()]
        if able:
            able[-1].set()

    def begin_draining(self) -> None:
        """Start no more jobs."""
        self._draining = True
        for _, wake in self._idle:
            wake.set()

    async def stop(self) -> None:
        """Let running jobs finish for a while, then put them back in the queue."""
        self.begin_draining()
        if self._lanes:
            await asyncio.wait(self._lanes, timeout=self._settings.drain_seconds)
        for lane in self._lanes:
            lane.cancel()
        await asyncio.gather(*self._lanes, return_exceptions=True)
        self._lock.release()

    async def _work(self, runner: Runner, quick_only: bool) -> None:
        try:
            while not self._draining:
                try:
                    await self._next(runner, quick_only)
                except Exception:
                    log.exception("The queue met an unexpected error; carrying on")
                    await asyncio.sleep(1)
        finally:
            await runner.stop()

    async def _next(self, runner: Runner, quick_only: bool) -> None:
        await runner.warm_up()
        waiting = (quick_only, asyncio.Event())
        self._idle.append(waiting)  # before looking, so that a job added meanwhile is not missed
        try:
            attempt = await persistently(self._write, self._attempts.begin_next, quick_only)
            if attempt is None:
                await wait_at_most(waiting[1], 1)
                return
        finally:
            self._idle.remove(waiting)
        if waiting[1].is_set():  # that wake-up was for another job: pass it on
            for _, wake in self._idle:
                wake.set()
        await runner.run(attempt)
        self._on_change(attempt.job_id)
