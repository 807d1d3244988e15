import json

from app.jobs.database import open_database
from app.jobs.keys import Keys
from tests.processes import eventually, only_on
from tests.support import HALVING


def test_the_health_routes_answer_head(client):
    assert [(reply.status_code, reply.content) for reply in map(client.head, ("/healthz", "/readyz"))] == [
        (200, b"")
    ] * 2


@only_on("sqlite")
def test_a_request_is_logged_with_its_keys_id(start_server, database_url):
    key_id, key = Keys(open_database(database_url)).create("north")
    server = start_server()
    server.submit("catch-curve", HALVING, Authorization=f"Bearer {key}")
    (line,) = eventually(lambda: [line for line in server.log.read_text().split("\n")[:-1] if "catch-curve" in line])
    assert json.loads(line)["key_id"] == key_id


@only_on("postgres")
def test_the_age_of_the_queue_is_absent_and_not_0_while_the_database_is_down(start_server, postgres):
    server = start_server(with_worker=False)

    def gauges():
        return dict(line.rsplit(" ", 1) for line in server.client.get("/metrics").text.splitlines() if line[0] != "#")

    server.submit("catch-curve", HALVING, "respond-async")
    assert float(gauges()["fishmort_oldest_queued_seconds"]) > 0
    postgres.crash()
    try:
        down = gauges()
    finally:
        postgres.start()
    assert (down["fishmort_database_up"], "fishmort_oldest_queued_seconds" in down) == ("0.0", False)
