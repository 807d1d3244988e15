"""Pages of a caller's jobs, newest first. Each filter has an index, so a page costs the same in any store."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import sqlalchemy as sa

from app.jobs.schema import jobs
from app.jobs.store import Job

CURSOR_PATTERN = r"^[0-9]{1,17}-[0-9]{1,18}$"  # a job's time of creation in microseconds, and its number

_EPOCH, _TICK = datetime.fromtimestamp(0, UTC), timedelta(microseconds=1)


@dataclass(frozen=True)
class Filters:
    owner: str
    status: str | None = None
    estimator: str | None = None
    label: str | None = None
    created_after: datetime | None = None
    created_before: datetime | None = None


def page_of_jobs(engine: sa.Engine, filters: Filters, cursor: str | None, limit: int) -> tuple[list[Job], str | None]:
    """The jobs after `cursor`, and the next page's cursor if there are more."""
    query = sa.select(jobs).order_by(jobs.c.created_at.desc(), jobs.c.number.desc()).limit(limit + 1)
    for name in ("owner", "status", "estimator", "label"):
        if (value := getattr(filters, name)) is not None:
            query = query.where(jobs.c[name] == value)
    if filters.created_after is not None:
        query = query.where(jobs.c.created_at > filters.created_after)
    if filters.created_before is not None:
        query = query.where(jobs.c.created_at < filters.created_before)
    if cursor is not None:
        ticks, number = map(int, cursor.split("-"))
        time = _EPOCH + ticks * _TICK
        query = query.where(jobs.c.created_at <= time, (jobs.c.created_at < time) | (jobs.c.number < number))
    with engine.connect() as connection:
        rows = connection.execute(query).all()
    page = [Job(row) for row in rows[:limit]]
    last = page[-1].row if len(rows) > limit else None
    return page, f"{(last.created_at - _EPOCH) // _TICK}-{last.number}" if last else None
