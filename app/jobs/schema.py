"""The tables, as the newest migration leaves them."""

from datetime import UTC, datetime

import sqlalchemy as sa

UNFINISHED = ("queued", "running")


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
    sa.UniqueConstraint("id", name="uq_jobs_id"),
    sa.Index("ix_jobs_status", "status", "number"),
    sa.Index("ix_jobs_estimator", "estimator", "number"),
    sa.Index("ix_jobs_label", "label", "number"),
    sa.Index("ix_jobs_created_at", "created_at"),
    sqlite_autoincrement=True,
)


def _document(name: str) -> sa.Table:
    """Large documents have tables of their own, so that listing and updating jobs never moves them."""
    job = sa.ForeignKey("jobs.number", ondelete="CASCADE", name=f"fk_{name}_job")
    return sa.Table(
        name,
        metadata,
        sa.Column("job", sa.BigInteger().with_variant(sa.Integer, "sqlite"), job, primary_key=True),
        sa.Column("body", sa.LargeBinary, nullable=False),
    )


submissions = _document("submissions")
results = _document("results")
