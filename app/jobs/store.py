"""Jobs as callers see them: add, read, cancel and delete. Each call is one transaction."""

import os
import uuid
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import orjson
import sqlalchemy as sa

from app.jobs.attempts import Enqueue, needs_no_ticket
from app.jobs.database import UNAVAILABLE
from app.jobs.new_job import NewJob, Sender
from app.jobs.results import StoredResult
from app.jobs.schema import STATUSES, UNFINISHED, callbacks, jobs, probes, results, submissions
from app.jobs.turns import QueueLimits, turn_for
from app.jobs.writer import transaction
from fishmort.problems import Problem, Refusal

_SMALLEST_PROBE, _LARGEST_PROBE = 2**15, 2**24

_OWNED = sa.and_(jobs.c.id == sa.bindparam("job_id"), jobs.c.owner == sa.bindparam("caller"))
_CALLBACK = [callbacks.c[name].label(f"callback_{name}") for name in ("url", "status", "attempts", "last_error")]
_GET = (
    sa.select(jobs, results.c.body, results.c.fits, *_CALLBACK)
    .select_from(jobs.outerjoin(results).outerjoin(callbacks))
    .where(_OWNED)
)
_INSERT = jobs.insert().returning(jobs)
_ADD_SUBMISSION = submissions.insert()


@dataclass(frozen=True)
class Job:
    row: sa.Row[Any]
    result: StoredResult | None = None
    callback: dict[str, Any] | None = None

    @property
    def id(self) -> str:
        return str(self.row.id)

    @property
    def finished(self) -> bool:
        return self.row.status not in UNFINISHED

    def summary(self) -> dict[str, Any]:
        row = self.row
        fields = (
            "id",
            "estimator",
            "label",
            "status",
            "progress",
            "attempts",
            "created_at",
            "started_at",
            "finished_at",
        )
        error = row.error_code and {"code": row.error_code, "message": row.error_message}
        return {**{name: getattr(row, name) for name in fields}, "error": error}

    @property
    def is_small(self) -> bool:
        """Its document needs no further reading."""
        return self.result is None or self.result.whole is not None

    def document(self, **more: Any) -> Iterator[bytes]:
        """The job document, in parts. The result is spliced in as it was stored, never parsed."""
        head = orjson.dumps({**self.summary(), "callback": self.callback, **more}, option=orjson.OPT_UTC_Z)
        yield head[:-1] + b',"result":'
        yield from self.result.document() if self.result else [b"null"]
        yield b"}"


class Store:
    def __init__(self, engine: sa.Engine, enqueue: Enqueue = needs_no_ticket) -> None:
        self.engine, self._enqueue = engine, enqueue
        self._probe_bytes = _SMALLEST_PROBE

    def add(self, prepared: NewJob, sender: Sender, limits: QueueLimits) -> tuple[Job, bool]:
        """The job, and whether it is new rather than a repeat under the same key."""
        if earlier := self._repeated(prepared, sender):
            return earlier, False
        try:
            return self._insert(prepared, sender, limits), True
        except (sa.exc.IntegrityError, Refusal):  # a twin may have won the race
            if earlier := self._repeated(prepared, sender):
                return earlier, False
            raise
        except UNAVAILABLE:
            self._probe_bytes = min(_SMALLEST_PROBE + len(prepared.submission), _LARGEST_PROBE)
            raise

    def _insert(self, prepared: NewJob, sender: Sender, limits: QueueLimits) -> Job:
        now, callback = datetime.now(UTC), None
        values = {
            "id": str(uuid.uuid4()),
            "estimator": prepared.estimator,
            "label": prepared.label,
            "status": "queued",
            "progress": 0.0,
            "quick": prepared.quick,
            "created_at": now,
            "owner": sender.owner,
            "idempotency_key": next(iter(sender.idempotency_keys), None),
            "request_sha256": prepared.request_sha256,
            **dict.fromkeys(("attempts", "crashes", "losses"), 0),
        }
        with transaction(self.engine) as connection:
            values["turn"] = turn_for(connection, sender.owner, prepared.quick, limits)
            row = connection.execute(_INSERT, values).one()
            connection.execute(_ADD_SUBMISSION, {"job": row.number, "body": prepared.submission})
            if prepared.callback_url:
                callback = {"url": prepared.callback_url, "status": "pending", "attempts": 0, "last_error": None}
                how = {"key_id": sender.key_id, "jobs_url": sender.jobs_url if prepared.callback_links else None}
                connection.execute(callbacks.insert(), {**callback, **how, "job": row.number, "due_at": now})
            self._enqueue(connection, row.id, row.quick, row.turn)
        return Job(row, None, callback)

    def _repeated(self, prepared: NewJob, sender: Sender) -> Job | None:
        if not sender.idempotency_keys:
            return None
        same_key = (jobs.c.owner == sender.owner) & jobs.c.idempotency_key.in_(sender.idempotency_keys)
        with self.engine.connect() as connection:
            row = connection.execute(
                sa.select(jobs.c.id, jobs.c.request_sha256)
                .where(same_key)
                .order_by(jobs.c.request_sha256 != prepared.request_sha256)
            ).first()
        if row and row.request_sha256 != prepared.request_sha256:
            message = f"This Idempotency-Key belongs to job {row.id}, whose request was different."
            raise Refusal(Problem("idempotency_key_reused", message, "Use a new key.", field="Idempotency-Key"))
        return self.get(row.id, sender.owner) if row else None

    def get(self, job_id: str, owner: str) -> Job | None:
        with self.engine.connect() as connection:
            row = connection.execute(_GET, {"job_id": job_id, "caller": owner}).first()
        if row is None:
            return None
        callback = {str(column.element.name): getattr(row, column.name) for column in _CALLBACK}
        result = row.body and StoredResult(self.engine, row.number, row.estimator, row.body, row.fits)
        return Job(row, result, callback if row.callback_url else None)

    def submission(self, job_id: str, owner: str) -> bytes | None:
        query = sa.select(submissions.c.body).join(jobs).where(_OWNED)
        with self.engine.connect() as connection:
            stored: bytes | None = connection.scalar(query, {"job_id": job_id, "caller": owner})
        return stored

    def cancel(self, job_id: str, owner: str) -> Job | None:
        """A job that has already finished stays as it is."""
        unfinished = jobs.update().where(jobs.c.id == job_id, jobs.c.owner == owner, jobs.c.status.in_(UNFINISHED))
        with self.engine.begin() as connection:
            connection.execute(unfinished.values(status="cancelled", finished_at=datetime.now(UTC)))
        return self.get(job_id, owner)

    def delete(self, job_id: str, owner: str) -> bool:
        with self.engine.begin() as connection:
            return bool(connection.execute(jobs.delete().where(_OWNED), {"job_id": job_id, "caller": owner}).rowcount)

    def delete_finished_before(self, time: datetime) -> int:
        """A batch of them, sparing any whose callback is still to be delivered."""
        undelivered = sa.select(callbacks.c.job).where(callbacks.c.status == "pending")
        old = sa.select(jobs.c.number).where(jobs.c.finished_at < time, jobs.c.number.not_in(undelivered)).limit(200)
        with self.engine.begin() as connection:
            return connection.execute(jobs.delete().where(jobs.c.number.in_(old))).rowcount

    def census(self) -> tuple[dict[str, int], datetime | None]:
        """The number of jobs in each status, and when the oldest queued one was created."""
        oldest = sa.select(jobs.c.created_at).where(jobs.c.status == "queued").order_by(jobs.c.number).limit(1)
        with self.engine.connect() as connection:
            counts = connection.execute(sa.select(jobs.c.status, sa.func.count()).group_by(jobs.c.status))
            return dict.fromkeys(STATUSES, 0) | {row[0]: row[1] for row in counts}, connection.scalar(oldest)

    def probe(self) -> None:
        """Raises unless there is room to store a job: one as large as the last that failed."""
        for statement in (probes.insert().values(body=os.urandom(self._probe_bytes)), probes.delete()):
            with self.engine.begin() as connection:
                connection.execute(statement)
        self._probe_bytes = _SMALLEST_PROBE
