"""Sharing the queue between keys: how much of it each may hold, and whose job is next.

Jobs run in order of their `turn`, then of their number. A new job takes the turn after its owner's last queued job,
or the turn that is being served if that is later. So each owner has one job in a turn, however long its backlog.
An owner's quick and long jobs count apart, because they wait for different runners.
"""

from dataclasses import dataclass

import sqlalchemy as sa

from app.jobs.schema import api_keys, jobs
from fishmort.problems import Problem, Refusal

_QUEUED = jobs.c.status == "queued"
_OWN = _QUEUED & (jobs.c.owner == sa.bindparam("caller"))
_WAITING = sa.select(sa.func.count()).where(_QUEUED)
_STANDING = sa.select(
    sa.select(sa.func.count()).where(_OWN).scalar_subquery(),
    sa.select(sa.func.min(jobs.c.turn)).where(_QUEUED).scalar_subquery(),
    sa.select(sa.func.max(jobs.c.turn)).where(_OWN, jobs.c.quick == sa.bindparam("is_quick")).scalar_subquery(),
    sa.exists().where(api_keys.c.owner != sa.bindparam("caller"), api_keys.c.revoked_at.is_(None)),
)


@dataclass(frozen=True)
class QueueLimits:
    in_all: int
    per_key: int | None = None  # by default, a key may hold as many places as it leaves free for the others


def turn_for(connection: sa.Connection, owner: str, quick: bool, limits: QueueLimits) -> int:
    """Raises a `Refusal` if the queue, or the owner's share of it, is full."""
    waiting = connection.execute(_WAITING).scalar_one()
    if waiting >= limits.in_all:
        raise Refusal(Problem("queue_full", f"{limits.in_all:,} jobs are waiting.", "Try again shortly."), 429)
    if not waiting:
        return 0
    own, served, own_last, has_others = connection.execute(_STANDING, {"caller": owner, "is_quick": quick}).one()
    share = limits.per_key or (limits.in_all - waiting if has_others else limits.in_all)
    if own >= share:
        message = f"{own:,} of your jobs are waiting, which is your key's share of the queue."
        raise Refusal(Problem("queue_full", message, "Try again shortly."), 429)
    return int(served or 0) if own_last is None else int(own_last) + 1
