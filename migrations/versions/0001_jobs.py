"""Jobs with their submissions, results and callbacks; API keys."""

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
        sa.Column("owner", sa.String(16), nullable=False),
        sa.Column("idempotency_key", sa.String(255)),
        sa.Column("request_sha256", sa.String(64)),
        sa.Column("reported_at", sa.DateTime),
        sa.UniqueConstraint("owner", "idempotency_key", name="uq_jobs_idempotency_key"),
        sa.UniqueConstraint("id", name="uq_jobs_id"),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_jobs_queue", "jobs", ["status", "number"])
    op.create_index("ix_jobs_finished_at", "jobs", ["finished_at"])
    op.create_index("ix_jobs_owner", "jobs", ["owner", "created_at", "number"])
    for column in ("status", "estimator", "label"):
        op.create_index(f"ix_jobs_{column}", "jobs", ["owner", column, "created_at", "number"])

    def job_of(table: str) -> sa.Column[int]:
        job = sa.ForeignKey("jobs.number", ondelete="CASCADE", name=f"fk_{table}_job")
        return sa.Column("job", number, job, primary_key=True)

    for name in ("submissions", "results"):
        op.create_table(name, job_of(name), sa.Column("body", sa.LargeBinary, nullable=False))
    op.create_table(
        "callbacks",
        job_of("callbacks"),
        sa.Column("url", sa.Text, nullable=False),
        sa.Column("status", sa.String(20), nullable=False),
        sa.Column("attempts", sa.Integer, nullable=False),
        sa.Column("due_at", sa.DateTime, nullable=False),
        sa.Column("last_error", sa.Text),
    )
    op.create_index("ix_callbacks_due", "callbacks", ["status", "due_at"])
    op.create_table(
        "api_keys",
        sa.Column("id", sa.String(16), primary_key=True),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("sha256", sa.String(64), nullable=False),
        sa.Column("owner", sa.String(16), nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("revoked_at", sa.DateTime),
        sa.UniqueConstraint("sha256", name="uq_api_keys_sha256"),
    )
    op.create_table("probes", sa.Column("body", sa.LargeBinary))
