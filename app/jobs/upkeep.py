"""What runs in the background of a server or a worker: callbacks, and the removal of old jobs."""

import asyncio
import logging
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from datetime import UTC, datetime, timedelta

from app.jobs.runner import persistently
from app.jobs.store import Store
from app.jobs.webhooks import Courier
from app.settings import Settings

log = logging.getLogger(__name__)


@asynccontextmanager
async def upkeep(store: Store, settings: Settings) -> AsyncIterator[None]:
    tasks = []
    if settings.webhook_hosts:
        tasks.append(asyncio.create_task(_forever(Courier(store, settings).run)))
    if days := settings.retention_days:
        tasks.append(asyncio.create_task(_forever(lambda: _remove_old_jobs(store, timedelta(days=days)))))
    try:
        yield
    finally:
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)


async def _remove_old_jobs(store: Store, age: timedelta) -> None:
    while removed := await persistently(asyncio.to_thread, store.delete_finished_before, datetime.now(UTC) - age):
        log.info("Removed %d jobs that are past retention", removed)
    await asyncio.sleep(min(600, age.total_seconds()))


async def _forever(chore: Callable[[], Awaitable[None]]) -> None:
    while True:
        try:
            await chore()
        except Exception:
            log.exception("A background task failed; starting it again")
            await asyncio.sleep(1)
