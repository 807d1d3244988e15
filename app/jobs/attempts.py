"""Jobs as runners see them. A write counts only while its attempt is the job's current one."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

import sqlalchemy as sa

from app.jobs.database import is_postgres
from app.jobs.run import Outcome
from app.jobs.schema import jobs, results, submissions

MOST_CRASHES = 3
MOST_LOSSES = 10

# Called in each transaction that makes a job queued, with the job's id and whether it is quick.
Enqueue = Callable[[sa.Connection, str, bool], None]


def needs_no_ticket(connection: sa.Connection, job_id: str, quick: bool) -> None:
    """The embedded queue reads the jobs table itself."""


@dataclass(frozen=True)
class Attempt:
    number: int  # of the job
    job_id: str
    attempt: int
    crashes: int
    submission: bytes

    @property
    def is_current(self) -> sa.ColumnElement[bool]:
        return sa.and_(jobs.c.number == self.number, jobs.c.attempts == self.attempt, jobs.c.status == "running")


class Attempts:
    def __init__(self, engine: sa.Engine, enqueue: Enqueue = needs_no_ticket) -> None:
        self.engine, self._enqueue = engine, enqueue
        # The database's clock, on which workers on different machines agree.
        self._clock = sa.func.timezone("UTC", sa.func.now()) if is_postgres(engine) else sa.func.now()

    def ping(self) -> None:
        self.engine.connect().close()

    def begin(self, job_id: str) -> Attempt | None:
        """None unless the job is queued."""
        return self._begin(jobs.c.id == job_id)

    def begin_oldest(self, quick_only: bool) -> Attempt | None:
        oldest = sa.select(jobs.c.number).where(jobs.c.status == "queued").order_by(jobs.c.number).limit(1)
        oldest = oldest.where(jobs.c.quick) if quick_only else oldest
        with self.engine.connect() as connection:
            if connection.scalar(oldest) is None:  # a read, so that an idle queue takes no write lock
                return None
        return self._begin(jobs.c.number == oldest.scalar_subquery())

    def report(self, attempt: Attempt, progress: float) -> bool:
        """False once the job was cancelled, deleted or given to another runner."""
        report = jobs.update().where(attempt.is_current).values(progress=progress, reported_at=self._clock)
        with self.engine.begin() as connection:
            return bool(connection.execute(report).rowcount)

    def finish(self, attempt: Attempt, outcome: Outcome) -> bool:
        with self.engine.begin() as connection:
            finished = self._end(connection, attempt.is_current, outcome)
            if finished and outcome.result is not None:
                connection.execute(results.insert(), {"job": attempt.number, "body": outcome.result})
        return finished

    def put_back(self, attempt: Attempt, *, crashed: bool) -> None:
        with self.engine.begin() as connection:
            self._requeue(connection, attempt.is_current, crashes=attempt.crashes + crashed)

    def recover(self, silent_seconds: float | None = None) -> None:
        """Queue again the running jobs whose runner has been silent so long; by default, all running jobs."""
        lost = jobs.c.status == "running"
        if silent_seconds is not None:
            lost &= jobs.c.reported_at < self._clock - sa.literal(timedelta(seconds=silent_seconds))
        message = f"The service died {MOST_LOSSES} times while running this job. Split it, or check the machine."
        with self.engine.begin() as connection:
            self._end(connection, lost & (jobs.c.losses + 1 >= MOST_LOSSES), Outcome.failure("worker_lost", message))
            self._requeue(connection, lost, losses=jobs.c.losses + 1)

    def _begin(self, which: sa.ColumnElement[bool]) -> Attempt | None:
        start = jobs.update().where(which, jobs.c.status == "queued")
        start = start.values(
            status="running", attempts=jobs.c.attempts + 1, started_at=datetime.now(UTC), reported_at=self._clock
        )
        with self.engine.begin() as connection:
            row = connection.execute(start.returning(jobs.c.number, jobs.c.id, jobs.c.attempts, jobs.c.crashes)).first()
            if row is None:
                return None
            stored = connection.execute(sa.select(submissions.c.body).where(submissions.c.job == row.number))
            return Attempt(row.number, row.id, row.attempts, row.crashes, stored.scalar_one())

    def _requeue(self, connection: sa.Connection, which: sa.ColumnElement[bool], **values: Any) -> None:
        requeue = jobs.update().where(which).values(status="queued", progress=0.0, **values)
        for job_id, quick in connection.execute(requeue.returning(jobs.c.id, jobs.c.quick)).all():
            self._enqueue(connection, job_id, quick)

    def _end(self, connection: sa.Connection, which: sa.ColumnElement[bool], outcome: Outcome) -> bool:
        error = outcome.error or {}
        values = {
            "status": outcome.status,
            "progress": 1.0,
            "finished_at": datetime.now(UTC),
            "error_code": error.get("code"),
            "error_message": error.get("message"),
        }
        return bool(connection.execute(jobs.update().where(which).values(values)).rowcount)
