"""Opening the database, and bringing its tables up to date."""

from pathlib import Path
from typing import Any

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from filelock import FileLock

from app import shipped


class StartupError(Exception):
    """Why the service cannot start, and what to do about it."""


def open_database(url: str) -> sa.Engine:
    try:
        parsed = sa.make_url(url)
    except (sa.exc.ArgumentError, ValueError):
        raise StartupError("FISHMORT_DATABASE_URL is not a URL such as sqlite:///path/to/fishmort.db.") from None
    if parsed.get_backend_name() != "sqlite" or parsed.database in (None, "", ":memory:"):
        raise StartupError("FISHMORT_DATABASE_URL must name a SQLite file, as in sqlite:///path/to/fishmort.db.")
    path = Path(str(parsed.database)).expanduser().resolve()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        engine = sa.create_engine(parsed.set(database=str(path)), connect_args={"timeout": 30}, max_overflow=-1)
        sa.event.listen(engine, "connect", _configure_sqlite)
        migrate(engine)
    except (OSError, sa.exc.DBAPIError) as error:
        cause = getattr(error, "orig", error)
        raise StartupError(f"The database at {path} cannot be opened: {cause}. Check FISHMORT_DATABASE_URL.") from None
    return engine


def migrate(engine: sa.Engine, revision: str = "head") -> None:
    """Apply the migrations in one transaction, under a lock, so that several processes may start at once."""
    config = Config()
    config.set_main_option("script_location", str(shipped("migrations")).replace("%", "%%"))
    with FileLock(f"{engine.url.database}.migrate.lock"), engine.begin() as connection:
        connection.exec_driver_sql("BEGIN IMMEDIATE")  # the driver would not begin one for DDL
        config.attributes["connection"] = connection
        try:
            command.upgrade(config, revision)
        except CommandError as error:
            raise StartupError(f"The database was written by a newer fishmort ({error}). Upgrade this one.") from None


def _configure_sqlite(connection: Any, _: Any) -> None:
    for pragma in ("journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON", "journal_size_limit=67108864"):
        connection.execute(f"PRAGMA {pragma}")
