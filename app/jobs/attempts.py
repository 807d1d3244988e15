"""Jobs as runners see them. A write counts only while its attempt is the job's current one."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from typing import Any

import sqlalchemy as sa

from app.jobs.database import is_postgres
from app.jobs.packing import Ending
from app.jobs.pieces import Packed
from app.jobs.schema import jobs, result_pieces, results, submissions
from app.jobs.writer import transaction

MOST_CRASHES = 3
MOST_LOSSES = 10
_PIECES_AT_ONCE = 50

# Called in each transaction that makes a job queued, with the job's id, whether it is quick, and its turn.
Enqueue = Callable[[sa.Connection, str, bool, int], None]


def needs_no_ticket(connection: sa.Connection, job_id: str, quick: bool, turn: int) -> None:
    """The embedded queue reads the jobs table itself."""


@dataclass(frozen=True)
class Attempt:
    number: int  # of the job
    job_id: str
    attempt: int
    crashes: int
    submission: bytes

    @property
    def key(self) -> dict[str, Any]:
        """The parameters of `_CURRENT`."""
        return {"job": self.number, "attempt": self.attempt}


# Building a statement takes longer than running it, so those that every job needs are built once.
_CURRENT = jobs.update().where(
    jobs.c.number == sa.bindparam("job"), jobs.c.attempts == sa.bindparam("attempt"), jobs.c.status == "running"
)
_NEXT = sa.select(jobs.c.id).where(jobs.c.status == "queued").order_by(jobs.c.turn, jobs.c.number).limit(1)
_NEXT_QUICK = _NEXT.where(jobs.c.quick)
_SUBMISSION = sa.select(submissions.c.body).where(submissions.c.job == sa.bindparam("job"))
_ADD_RESULT = results.insert()


class Attempts:
    def __init__(self, engine: sa.Engine, enqueue: Enqueue = needs_no_ticket) -> None:
        self.engine, self._enqueue = engine, enqueue
        # The database's clock, on which workers on different machines agree.
        self._clock = sa.func.timezone("UTC", sa.func.now()) if is_postgres(engine) else sa.func.now()
        self._begin = (
            jobs.update()
            .where(jobs.c.id == sa.bindparam("job_id"), jobs.c.status == "queued")
            .values(status="running", attempts=jobs.c.attempts + 1, reported_at=self._clock)
            .returning(jobs.c.number, jobs.c.attempts, jobs.c.crashes)
        )

    def ping(self) -> None:
        self.engine.connect().close()

    def begin(self, job_id: str) -> Attempt | None:
        """None unless the job is queued."""
        with transaction(self.engine) as connection:
            row = connection.execute(self._begin, {"job_id": job_id, "started_at": datetime.now(UTC)}).first()
            if row is None:
                return None
            stored = connection.execute(_SUBMISSION, {"job": row.number}).scalar_one()
        return Attempt(row.number, job_id, row.attempts, row.crashes, stored)

    def begin_next(self, quick_only: bool) -> Attempt | None:
        while True:
            with transaction(self.engine) as connection:  # a read, so that an idle queue takes no write lock
                job_id = connection.scalar(_NEXT_QUICK if quick_only else _NEXT)
            if job_id is None:
                return None
            if attempt := self.begin(job_id):
                return attempt

    def report(self, attempt: Attempt, progress: float) -> bool:
        """False once the job was cancelled, deleted or given to another runner."""
        report = _CURRENT.values(progress=progress, reported_at=self._clock)
        with transaction(self.engine) as connection:
            return bool(connection.execute(report, attempt.key).rowcount)

    def finish(self, attempt: Attempt, outcome: Ending) -> bool:
        with transaction(self.engine) as connection:
            finished = bool(connection.execute(_CURRENT, attempt.key | _ending(outcome)).rowcount)
            if finished and outcome.result is not None:
                store_result(connection, attempt.number, outcome.result)
        return finished

    def put_back(self, attempt: Attempt) -> None:
        with transaction(self.engine) as connection:
            self._requeue(connection, _CURRENT.values(crashes=attempt.crashes), attempt.key)

    def crashed(self, attempt: Attempt) -> None:
        self.put_back(replace(attempt, crashes=attempt.crashes + 1))

    def recover(self, silent_seconds: float | None = None) -> None:
        """Queue again the running jobs whose runner has been silent so long; by default, all running jobs."""
        lost = jobs.update().where(jobs.c.status == "running")
        if silent_seconds is not None:
            lost = lost.where(jobs.c.reported_at < self._clock - sa.literal(timedelta(seconds=silent_seconds)))
        message = f"The service died {MOST_LOSSES} times while running this job. Split it, or check the machine."
        with transaction(self.engine) as connection:
            given_up = lost.where(jobs.c.losses + 1 >= MOST_LOSSES)
            connection.execute(given_up, _ending(Ending.failure("worker_lost", message)))
            self._requeue(connection, lost.values(losses=jobs.c.losses + 1), {})

    def _requeue(self, connection: sa.Connection, update: sa.Update, parameters: dict[str, Any]) -> None:
        requeue = update.values(status="queued", progress=0.0).returning(jobs.c.id, jobs.c.quick, jobs.c.turn)
        for job_id, quick, turn in connection.execute(requeue, parameters).all():
            self._enqueue(connection, job_id, quick, turn)


def store_result(connection: sa.Connection, job: int, result: Packed) -> None:
    connection.execute(_ADD_RESULT, {"job": job, "body": result.body, "fits": result.fits})
    for start in range(0, len(result.pieces), _PIECES_AT_ONCE):
        batch = result.pieces[start : start + _PIECES_AT_ONCE]
        connection.execute(result_pieces.insert(), [{"job": job, **piece._asdict()} for piece in batch])


def _ending(outcome: Ending) -> dict[str, Any]:
    error = outcome.error or {}
    return {
        "status": outcome.status,
        "progress": 1.0,
        "finished_at": datetime.now(UTC),
        "error_code": error.get("code"),
        "error_message": error.get("message"),
    }
