"""Jobs as callers see them: add, read, list, cancel and delete. Each call is one transaction."""

import uuid
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import orjson
import sqlalchemy as sa

from app.intake.prepare import Prepared
from app.jobs.schema import UNFINISHED, jobs, results, submissions


@dataclass(frozen=True)
class Job:
    row: sa.Row[Any]
    result: bytes | None = None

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

    def document(self) -> bytes:
        """The job document. The result is spliced in as it was stored, never parsed."""
        head = orjson.dumps(self.summary(), option=orjson.OPT_UTC_Z)
        return b"".join([head[:-1], b',"result":', self.result or b"null", b"}"])


@dataclass(frozen=True)
class Filters:
    status: str | None = None
    estimator: str | None = None
    label: str | None = None
    created_after: datetime | None = None
    created_before: datetime | None = None


class Store:
    def __init__(self, engine: sa.Engine) -> None:
        self.engine = engine

    def add(self, prepared: Prepared) -> Job:
        values = {
            "id": str(uuid.uuid4()),
            "estimator": prepared.estimator,
            "label": prepared.label,
            "status": "queued",
            "progress": 0.0,
            "quick": prepared.quick,
            "created_at": datetime.now(UTC),
            **dict.fromkeys(("attempts", "crashes", "losses"), 0),
        }
        with self.engine.begin() as connection:
            row = connection.execute(jobs.insert().returning(jobs), values).one()
            connection.execute(submissions.insert(), {"job": row.number, "body": prepared.submission})
        return Job(row)

    def get(self, job_id: str) -> Job | None:
        query = sa.select(jobs, results.c.body).outerjoin(results).where(jobs.c.id == job_id)
        with self.engine.connect() as connection:
            row = connection.execute(query).first()
        return Job(row, row.body) if row else None

    def submission(self, job_id: str) -> bytes | None:
        with self.engine.connect() as connection:
            stored: bytes | None = connection.scalar(
                sa.select(submissions.c.body).join(jobs).where(jobs.c.id == job_id)
            )
        return stored

    def page(self, filters: Filters, before: int | None, limit: int) -> list[Job]:
        """Newest first, from the job numbered below `before`."""
        query = sa.select(jobs).order_by(jobs.c.number.desc()).limit(limit)
        for name in ("status", "estimator", "label"):
            if (value := getattr(filters, name)) is not None:
                query = query.where(jobs.c[name] == value)
        if filters.created_after is not None:
            query = query.where(jobs.c.created_at > filters.created_after)
        if filters.created_before is not None:
            query = query.where(jobs.c.created_at < filters.created_before)
        if before is not None:
            query = query.where(jobs.c.number < before)
        with self.engine.connect() as connection:
            return [Job(row) for row in connection.execute(query)]

    def cancel(self, job_id: str) -> Job | None:
        """A job that has already finished stays as it is."""
        unfinished = jobs.update().where(jobs.c.id == job_id, jobs.c.status.in_(UNFINISHED))
        with self.engine.begin() as connection:
            connection.execute(unfinished.values(status="cancelled", finished_at=datetime.now(UTC)))
        return self.get(job_id)

    def delete(self, job_id: str) -> bool:
        with self.engine.begin() as connection:
            return bool(connection.execute(jobs.delete().where(jobs.c.id == job_id)).rowcount)

    def ping(self) -> None:
        with self.engine.connect() as connection:
            connection.execute(sa.select(jobs.c.number).limit(1))
