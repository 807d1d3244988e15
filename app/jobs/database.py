"""Opening the database, and bringing its tables up to date."""

import re
import time
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from filelock import FileLock

import app
from app.redaction import redacted
from fishmort.shipped import shipped

# What a database that is down, full, locked or read-only raises.
UNAVAILABLE = (sa.exc.OperationalError, sa.exc.InterfaceError, sa.exc.InternalError, sa.exc.TimeoutError)

_MIGRATION_LOCK = 0x666973686D6F7274  # "fishmort"
_CONNECT_SECONDS = 10
_URL_MEND = "FISHMORT_DATABASE_URL must look like sqlite:///path/to/fishmort.db or postgresql://user@host/database."
_AT_MEND = "In the password of FISHMORT_DATABASE_URL, write @ as %40; or give the password in PGPASSWORD."


class StartupError(Exception):
    """Why the service cannot start, and what to do about it."""


def is_postgres(engine: sa.Engine) -> bool:
    return engine.dialect.name == "postgresql"


def open_database(url: str) -> sa.Engine:
    try:
        parsed = sa.make_url(url)
    except (sa.exc.ArgumentError, ValueError):
        raise StartupError(f"{_URL_MEND} {_AT_MEND}" if _has_stray_at(url) else _URL_MEND) from None
    if "@" in (parsed.host or ""):  # the end of a password, which must not be sent to a name server
        raise StartupError(_AT_MEND)
    try:
        engine = _postgres(parsed) if parsed.get_backend_name() in ("postgresql", "postgres") else _sqlite(parsed)
        migrate(engine)
    except (OSError, sa.exc.DBAPIError) as error:
        if _has_stray_at(url):  # the cause could quote a part of the password as a host or a database
            raise StartupError(f"The database cannot be opened. {_AT_MEND}") from None
        cause = " ".join(redacted(str(getattr(error, "orig", error))).split())
        shown = parsed.set(query={})  # SQLAlchemy hides a password before the host, but not one in the query
        raise StartupError(f"The database {shown} cannot be opened: {cause}. Check FISHMORT_DATABASE_URL.") from None
    return engine


def connection_parameters(engine: sa.Engine) -> dict[str, Any]:
    """What the engine gives psycopg. Its URL will not do, because libpq reads a URL by other rules."""
    _, parameters = engine.dialect.create_connect_args(engine.url)
    return {name: value for name, value in parameters.items() if name != "context"}  # SQLAlchemy's own adapters


def _has_stray_at(url: str) -> bool:
    """Whether an @ in a password may have been taken for the one before the host."""
    return bool(re.search(r"://[^:/]*:[^@]*@.*@|://[^:/]*:[^@]*password=[^@]*@", url, re.DOTALL))


def migrate(engine: sa.Engine) -> None:
    """Apply the migrations in one transaction, under a lock, so that several processes may start at once."""
    config = Config()
    config.set_main_option("script_location", str(shipped(app.__file__, "migrations")).replace("%", "%%"))
    lock = nullcontext() if is_postgres(engine) else FileLock(f"{engine.url.database}.migrate.lock")
    with lock, engine.begin() as connection:
        # SQLite's driver would not begin a transaction for DDL by itself.
        begin = f"SELECT pg_advisory_xact_lock({_MIGRATION_LOCK})" if is_postgres(engine) else "BEGIN IMMEDIATE"
        connection.exec_driver_sql(begin)
        config.attributes["connection"] = connection
        try:
            command.upgrade(config, "head")
        except CommandError as error:
            raise StartupError(f"The database was written by a newer fishmort ({error}). Upgrade this one.") from None


def _sqlite(url: sa.URL) -> sa.Engine:
    if url.get_backend_name() != "sqlite" or url.database in (None, "", ":memory:"):
        raise StartupError(_URL_MEND)
    path = Path(str(url.database)).expanduser().resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    engine = sa.create_engine(
        url.set(database=str(path)), connect_args={"timeout": 15}, pool_size=16, max_overflow=-1, hide_parameters=True
    )
    sa.event.listen(engine, "connect", _configure_sqlite)
    return engine


def _configure_sqlite(connection: Any, _: Any) -> None:
    for pragma in ("journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON", "journal_size_limit=67108864"):
        connection.execute(f"PRAGMA {pragma}")


def _postgres(url: sa.URL) -> sa.Engine:
    try:
        import procrastinate  # noqa: F401
    except ImportError:
        raise StartupError("PostgreSQL needs the postgres extra: in a clone, pip install '.[postgres]'.") from None
    # A database that has gone silent must be noticed in seconds, not after the system's two hours.
    impatient = {
        "connect_timeout": "3",
        "keepalives_idle": "10",
        "keepalives_interval": "3",
        "tcp_user_timeout": "20000",
    }
    url = url.set(drivername="postgresql+psycopg", query={**impatient, **url.query})
    engine = sa.create_engine(url, pool_pre_ping=True, pool_timeout=10, hide_parameters=True)
    deadline = time.monotonic() + _CONNECT_SECONDS
    while True:  # it may be starting too
        try:
            engine.connect().close()
            return engine
        except sa.exc.OperationalError:
            if time.monotonic() > deadline:
                raise
            time.sleep(0.5)
