"""The queue for PostgreSQL: Procrastinate hands tickets to any number of workers.

A ticket only says "look at this job". One is deferred in the same transaction whenever a job becomes queued,
and the jobs table decides who runs it, so a ticket that comes twice does no harm.
"""

import asyncio
import logging
from itertools import count
from pathlib import Path

import procrastinate
import sqlalchemy as sa
from procrastinate.exceptions import ConnectorException

from app.jobs.attempts import Attempts
from app.jobs.database import connection_parameters
from app.jobs.runner import Runner, persistently
from app.jobs.writer import Writer
from app.settings import Settings

_TASK = "fishmort.run"
_DEFERRER = procrastinate.App(connector=procrastinate.SyncPsycopgConnector())  # borrows the caller's connection

log = logging.getLogger(__name__)


def defer(connection: sa.Connection, job_id: str, quick: bool, turn: int) -> None:
    ticket = _DEFERRER.configure_task(
        _TASK, queue="quick" if quick else "long", priority=-turn, connection=connection.connection.driver_connection
    )
    try:
        ticket.defer(job_id=job_id)
    except ConnectorException as error:
        raise sa.exc.OperationalError(None, None, error.__cause__ or error) from error


class PostgresWorker:
    """Each runner has a Procrastinate worker of its own. One that loses the database waits for its job to end
    before it reconnects, and so must not hold up the others."""

    def __init__(self, engine: sa.Engine, settings: Settings, health_file: Path | None) -> None:
        self._attempts, self._settings, self._health_file = Attempts(engine, defer), settings, health_file
        self._parameters = connection_parameters(engine)
        self._write = Writer(engine)
        self._running: set[asyncio.Task[object]] = set()
        self._stopping = False

    async def work_until(self, stop: asyncio.Event) -> None:
        """Then let running jobs finish for a while, and put the rest back in the queue."""
        lanes = [asyncio.create_task(self._lane(quick_only=at == 0)) for at in range(self._settings.workers + 1)]
        reaper = asyncio.create_task(self._reap())
        log.info("Working on up to %d long jobs at once", self._settings.workers)
        await stop.wait()
        self._stopping = True
        for task in (reaper, *lanes):
            task.cancel()  # Procrastinate takes this as a request to stop once its job has ended
        await asyncio.wait([*lanes, *self._running], timeout=self._settings.drain_seconds)
        for job in self._running:
            job.cancel()
        # A cancellation can be swallowed while a connection is being made, so ask until it is heard.
        while pending := (await asyncio.wait([reaper, *lanes], timeout=2))[1]:
            for task in pending:
                task.cancel()

    def _app(self) -> procrastinate.App:
        connector = procrastinate.PsycopgConnector(kwargs=self._parameters, min_size=1, max_size=2, timeout=3)
        return procrastinate.App(connector=connector)

    async def _lane(self, quick_only: bool) -> None:
        runner, lease = Runner(self._attempts, self._write, self._settings), self._settings.lease_seconds

        async def run(job_id: str) -> None:
            if self._stopping:
                raise asyncio.CancelledError  # the ticket is retried elsewhere
            if task := asyncio.current_task():
                self._running.add(task)
                task.add_done_callback(self._running.discard)
            await runner.warm_up()
            if attempt := await persistently(self._write, self._attempts.begin, job_id):
                await runner.run(attempt)

        try:
            await runner.warm_up()
            while not self._stopping:
                try:
                    await persistently(asyncio.to_thread, self._attempts.ping)
                    app = self._app()
                    app.task(name=_TASK, retry=procrastinate.RetryStrategy(wait=1))(run)
                    async with app.open_async():
                        await app.run_worker_async(
                            queues=["quick"] if quick_only else ["quick", "long"],
                            fetch_job_polling_interval=0.1,  # a wake-up can be missed
                            update_heartbeat_interval=lease / 4,
                            stalled_worker_timeout=4 * lease,
                            delete_jobs="always",
                            install_signal_handlers=False,
                        )
                except Exception as error:
                    log.warning("The queue was lost; reconnecting: %s", error.__cause__ or error)
                await asyncio.sleep(0.2)
        finally:
            await runner.stop()

    async def _reap(self) -> None:
        """Queue again what a dead worker held."""
        lease = self._settings.lease_seconds
        while not self._stopping:
            try:
                await persistently(asyncio.to_thread, self._attempts.ping)
                async with (app := self._app()).open_async():
                    # After an outage every job looks abandoned, so first give live workers time to report.
                    for turn in count():
                        for ticket in await app.job_manager.get_stalled_jobs(seconds_since_heartbeat=lease):
                            await app.job_manager.retry_job(ticket)
                        if turn >= 2:
                            await asyncio.to_thread(self._attempts.recover, lease)
                        if self._health_file:
                            self._health_file.touch()
                        await asyncio.sleep(lease / 4)
            except Exception as error:
                log.warning("Looking for abandoned jobs failed; trying again: %s", error.__cause__ or error)
                await asyncio.sleep(0.5)
