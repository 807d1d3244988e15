import asyncio

import pytest
import sqlalchemy as sa

from app.jobs.database import open_database
from app.jobs.schema import probes
from app.jobs.writer import Writer, transaction


@pytest.fixture
def engine(tmp_path):
    yield (engine := open_database(f"sqlite:///{tmp_path}/jobs.db"))
    engine.dispose()


def stored(engine):
    with engine.connect() as connection:
        return connection.scalars(sa.select(probes.c.body)).all()


def write_together(engine, bodies):
    """For each write: what another connection could see when its caller heard back, or its error."""

    def add(body):
        with transaction(engine) as connection:
            connection.execute(probes.insert(), {"body": body})
            if body == b"bad":
                raise ValueError(body)

    async def one(writer, body):
        await writer(add, body)
        return stored(engine)

    async def every():
        writer = Writer(engine)
        return await asyncio.gather(*(one(writer, body) for body in bodies), return_exceptions=True)

    return asyncio.run(every())


def test_writes_share_one_commit_which_comes_before_any_reply(engine):
    commits = []
    sa.event.listen(engine, "commit", commits.append)
    assert write_together(engine, [b"a", b"b", b"c"]) == [[b"a", b"b", b"c"]] * 3
    assert len(commits) == 1


def test_a_failed_write_leaves_nothing_and_its_neighbours_are_stored_once(engine):
    first, second, third = write_together(engine, [b"a", b"bad", b"c"])
    assert isinstance(second, ValueError)
    assert first == third == stored(engine) == [b"a", b"c"]
