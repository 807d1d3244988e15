"""Pages of a caller's jobs, newest first. Each filter but `search` has an index."""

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
    search: str | None = None  # part of a label, or the start of an id
    or_estimators: tuple[str, ...] = ()  # whose jobs the search finds as well
    created_after: datetime | None = None
    created_before: datetime | None = None


def page_of_jobs(engine: sa.Engine, filters: Filters, cursor: str | None, limit: int) -> tuple[list[Job], str | None]:
    """The jobs after `cursor`, and the next page's cursor if there are more."""
    query = sa.select(jobs).order_by(jobs.c.created_at.desc(), jobs.c.number.desc()).limit(limit + 1)
    for name in ("owner", "status", "estimator", "label"):
        if (value := getattr(filters, name)) is not None:
            query = query.where(jobs.c[name] == value)
    if filters.search:
        query = query.where(_found_by(filters.search) | jobs.c.estimator.in_(filters.or_estimators))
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


def _found_by(text: str) -> sa.ColumnElement[bool]:
    """SQLite knows the case of ASCII letters only, so the usual forms of any others are spelled out."""
    forms = {text, text.lower(), text.upper(), text.title()}
    in_label = (jobs.c.label.icontains(form, autoescape=True) for form in sorted(forms))
    return sa.or_(*in_label, jobs.c.id.startswith(text.lower(), autoescape=True) if len(text) >= 4 else sa.false())
