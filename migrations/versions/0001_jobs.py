"""Jobs, with their submissions and results."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    number = sa.BigInteger().with_variant(sa.Integer, "sqlite")
    op.create_table(
        "jobs",
        sa.Column("number", number, primary_key=True),
        sa.Column("id", sa.String(36), nullable=False),
        sa.Column("estimator", sa.String(100), nullable=False),
        sa.Column("label", sa.Text),
        sa.Column("status", sa.String(20), nullable=False),
        sa.Column("progress", sa.Float, nullable=False),
        sa.Column("quick", sa.Boolean, nullable=False),
        sa.Column("attempts", sa.Integer, nullable=False),
        sa.Column("crashes", sa.Integer, nullable=False),
        sa.Column("losses", sa.Integer, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("started_at", sa.DateTime),
        sa.Column("finished_at", sa.DateTime),
        sa.Column("error_code", sa.String(100)),
        sa.Column("error_message", sa.Text),
        sa.UniqueConstraint("id", name="uq_jobs_id"),
        sqlite_autoincrement=True,
    )
    for column in ("status", "estimator", "label"):
        op.create_index(f"ix_jobs_{column}", "jobs", [column, "number"])
    op.create_index("ix_jobs_created_at", "jobs", ["created_at"])
    for name in ("submissions", "results"):
        job = sa.ForeignKey("jobs.number", ondelete="CASCADE", name=f"fk_{name}_job")
        op.create_table(
            name, sa.Column("job", number, job, primary_key=True), sa.Column("body", sa.LargeBinary, nullable=False)
        )
