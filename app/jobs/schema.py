"""The tables, as the newest migration leaves them."""

from datetime import UTC, datetime

import sqlalchemy as sa
from sqlalchemy.schema import SchemaItem

UNFINISHED = ("queued", "running")
STATUSES = (*UNFINISHED, "succeeded", "failed", "cancelled")


class UtcTime(sa.TypeDecorator[datetime]):
    """Stored without a zone, which SQLite cannot hold, and always in UTC."""

    impl = sa.DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: sa.Dialect) -> datetime | None:
        return value.astimezone(UTC).replace(tzinfo=None) if value and value.tzinfo else value

    def process_result_value(self, value: datetime | None, dialect: sa.Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


metadata = sa.MetaData()

jobs = sa.Table(
    "jobs",
    metadata,
    sa.Column("number", sa.BigInteger().with_variant(sa.Integer, "sqlite"), primary_key=True),
    sa.Column("id", sa.String(36), nullable=False),
    sa.Column("estimator", sa.String(100), nullable=False),
    sa.Column("label", sa.Text),
    sa.Column("status", sa.String(20), nullable=False),
    sa.Column("progress", sa.Float, nullable=False),
    sa.Column("quick", sa.Boolean, nullable=False),
    sa.Column("attempts", sa.Integer, nullable=False),  # only rises; a write must quote the current one
    sa.Column("crashes", sa.Integer, nullable=False),  # attempts that ended with the job's own process
    sa.Column("losses", sa.Integer, nullable=False),  # attempts that ended with the whole server or worker
    sa.Column("created_at", UtcTime, nullable=False),
    sa.Column("started_at", UtcTime),
    sa.Column("finished_at", UtcTime),
    sa.Column("error_code", sa.String(100)),
    sa.Column("error_message", sa.Text),
    sa.Column("owner", sa.String(16), nullable=False),
    sa.Column("idempotency_key", sa.String(255)),
    sa.Column("request_sha256", sa.String(64)),
    sa.Column("reported_at", UtcTime),  # when its runner was last heard from
    sa.Column("turn", sa.Integer, nullable=False, server_default="0"),  # its place in the queue: see turns.py
    sa.UniqueConstraint("owner", "idempotency_key", name="uq_jobs_idempotency_key"),
    sa.UniqueConstraint("id", name="uq_jobs_id"),
    sa.Index("ix_jobs_queue", "status", "number"),
    sa.Index("ix_jobs_turn", "status", "turn", "number"),
    sa.Index("ix_jobs_own_turn", "status", "owner", "quick", "turn"),
    sa.Index("ix_jobs_finished_at", "finished_at"),
    sa.Index("ix_jobs_owner", "owner", "created_at", "number"),
    *(sa.Index(f"ix_jobs_{name}", "owner", name, "created_at", "number") for name in ("status", "estimator", "label")),
    sqlite_autoincrement=True,
)


def _of_a_job(name: str, *columns: SchemaItem) -> sa.Table:
    job = sa.ForeignKey("jobs.number", ondelete="CASCADE", name=f"fk_{name}_job")
    return sa.Table(name, metadata, sa.Column("job", jobs.c.number.type, job, primary_key=True), *columns)


# Large documents have tables of their own, so that listing and updating jobs never moves them.
submissions = _of_a_job("submissions", sa.Column("body", sa.LargeBinary, nullable=False))
results = _of_a_job("results", sa.Column("body", sa.LargeBinary, nullable=False), sa.Column("fits", sa.Integer))
result_pieces = _of_a_job(  # pieces.py describes both
    "result_pieces",
    sa.Column("kind", sa.String(10), primary_key=True),
    sa.Column("number", sa.Integer, primary_key=True),
    sa.Column("first_fit", sa.Integer, nullable=False),
    sa.Column("last_fit", sa.Integer, nullable=False),
    sa.Column("body", sa.LargeBinary, nullable=False),
    sa.Index("ix_result_pieces_fit", "job", "kind", "last_fit", "number"),
)

callbacks = _of_a_job(
    "callbacks",
    sa.Column("url", sa.Text, nullable=False),
    sa.Column("status", sa.String(20), nullable=False),
    sa.Column("attempts", sa.Integer, nullable=False),
    sa.Column("due_at", UtcTime, nullable=False),
    sa.Column("last_error", sa.Text),
    sa.Column("key_id", sa.String(16)),  # whose secret signs it
    sa.Column("jobs_url", sa.Text),  # set if the payload is to link to the result, not hold it
    sa.Index("ix_callbacks_due", "status", "due_at"),
)

api_keys = sa.Table(
    "api_keys",
    metadata,
    sa.Column("id", sa.String(16), primary_key=True),
    sa.Column("name", sa.Text, nullable=False),
    sa.Column("sha256", sa.String(64), nullable=False),
    sa.Column("owner", sa.String(16), nullable=False),
    sa.Column("created_at", UtcTime, nullable=False),
    sa.Column("revoked_at", UtcTime),
    sa.Column("webhook_secret", sa.Text),
    sa.UniqueConstraint("sha256", name="uq_api_keys_sha256"),
)

# /readyz writes here, because a full database still reads.
probes = sa.Table("probes", metadata, sa.Column("body", sa.LargeBinary))
