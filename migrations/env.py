"""Runs the migrations on the connection that `app.jobs.database.migrate` passes in."""

from alembic import context

from app.jobs.schema import metadata

context.configure(
    connection=context.config.attributes["connection"],
    transactional_ddl=True,
    target_metadata=metadata,
    include_name=lambda name, kind, parents: not (name or "").startswith("procrastinate_"),
)
with context.begin_transaction():
    context.run_migrations()
