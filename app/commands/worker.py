"""fishmort worker: run jobs from a PostgreSQL queue until a signal says to stop."""

import asyncio
import signal
from pathlib import Path

import sqlalchemy as sa

from app import logs
from app.jobs.database import StartupError, is_postgres, open_database
from app.jobs.store import Store
from app.jobs.upkeep import upkeep
from app.settings import Settings
from app.signals import stop_signals


def work(settings: Settings, health_file: Path | None) -> None:
    logs.configure(settings.log_level)
    engine = open_database(settings.database_url)
    if not is_postgres(engine):
        raise StartupError("Workers need a PostgreSQL FISHMORT_DATABASE_URL. On SQLite, fishmort serve runs the jobs.")
    # psycopg cannot use the loop that Windows has by default.
    with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
        runner.run(_work(engine, settings, health_file))


async def _work(engine: sa.Engine, settings: Settings, health_file: Path | None) -> None:
    from app.jobs.postgres import PostgresWorker

    stop, loop = asyncio.Event(), asyncio.get_running_loop()
    for number in stop_signals():
        try:
            loop.add_signal_handler(number, stop.set)
        except NotImplementedError:  # on Windows
            signal.signal(number, lambda *_: loop.is_closed() or loop.call_soon_threadsafe(stop.set))
    async with upkeep(Store(engine), settings):
        await PostgresWorker(engine, settings, health_file).work_until(stop)
