"""Results that format 1 stored as one value, through migration 0003."""

import hashlib
import subprocess
import uuid
from datetime import datetime

import orjson
import pytest
import sqlalchemy as sa
from alembic import command
from alembic.config import Config

import fishmort
from tests.processes import only_on
from tests.support import ROOT

JOB = str(uuid.uuid4())


def format_1(url):
    """An engine on a database of that format, which has one job and as yet no result."""
    engine, config = sa.create_engine(url.replace("postgresql:", "postgresql+psycopg:")), Config()
    config.set_main_option("script_location", str(ROOT / "migrations"))
    values = {"id": JOB, "estimator": "catch-curve", "status": "succeeded", "progress": 1, "quick": False, "owner": ""}
    values |= {"number": 1, "attempts": 1, "crashes": 0, "losses": 0, "created_at": datetime(2026, 1, 1).isoformat(" ")}
    with engine.begin() as connection:
        config.attributes["connection"] = connection
        command.upgrade(config, "0002")
        insert = f"INSERT INTO jobs ({', '.join(values)}) VALUES (:{', :'.join(values)})"
        connection.execute(sa.text(insert), values)
    return engine


def result(groups, ages=5):
    names = [f'{at} }},{{"group":{{ é' for at in range(groups)]
    rows = [{"group": name, "age": age, "count": 9000 * 0.999**age} for name in names for age in range(ages)]
    return fishmort.estimate("catch-curve", rows, group_by=["group"], first_age=0, check_end=False).job["result"]


@pytest.mark.parametrize(("groups", "ages"), [(600, 5), (2, 2000)], ids=["many fits", "fits longer than a piece"])
def test_a_large_result_is_served_byte_for_byte_as_it_was(database_url, start_server, groups, ages):
    stored, engine = result(groups, ages), format_1(database_url)
    with engine.begin() as connection:
        connection.execute(sa.text("INSERT INTO results VALUES (1, :body)"), {"body": orjson.dumps(stored)})

    client, last = start_server(with_worker=False).client, stored["fits"][-1]
    assert client.get(f"/v1/jobs/{JOB}").content.endswith(b',"result":' + orjson.dumps(stored) + b"}")
    assert client.get(f"/v1/jobs/{JOB}/fits", params={"group.group": last["group"]["group"]}).json()["fits"] == [last]
    first, again = (client.get(f"/v1/jobs/{JOB}/plot.svg") for _ in range(2))
    assert (first.status_code, first.content) == (200, again.content)
    with engine.connect() as connection:
        assert connection.scalar(sa.text("SELECT length(body) FROM results")) < 5000
    assert client.delete(f"/v1/jobs/{JOB}").status_code == 204
    with engine.connect() as connection:
        assert connection.scalar(sa.text("SELECT count(*) FROM result_pieces")) == 0
    engine.dispose()


@only_on("postgres")
def test_a_result_too_large_for_postgresql_to_send_is_rescued_and_the_database_dumps_again(
    database_url, start_server, postgres
):
    stored, engine = result(1, ages=200), format_1(database_url)
    fit = orjson.dumps(stored.pop("fits")[0])
    head, fits = orjson.dumps(stored)[:-1] + b',"fits":[', 520 * 2**20 // len(fit)
    with engine.begin() as connection:
        body = "convert_to(:head || repeat(:fit || ',', :repeats) || :fit || ']}', 'UTF8')"
        parts = {"head": head.decode(), "fit": fit.decode(), "repeats": fits - 1}
        connection.execute(sa.text(f"INSERT INTO results VALUES (1, {body})"), parts)
    engine.dispose()

    def dumps():
        dump = [postgres._bin / "pg_dump", database_url]
        return subprocess.run(dump, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).returncode == 0

    assert not dumps()
    client = start_server(with_worker=False).client
    assert dumps()

    status = client.get(f"/v1/jobs/{JOB}?result=false").content
    expected, served = hashlib.sha256(status.removesuffix(b"null}") + head), hashlib.sha256()
    for at in range(fits):
        expected.update(fit + (b"," if at < fits - 1 else b"]}}"))
    with client.stream("GET", f"/v1/jobs/{JOB}", headers={"Accept-Encoding": "identity"}) as reply:
        for part in reply.iter_bytes():
            served.update(part)
    assert served.digest() == expected.digest()
