import pytest

from app.jobs.database import open_database
from app.jobs.keys import Keys
from app.jobs.new_job import NewJob, Sender
from app.jobs.store import Store
from app.jobs.turns import QueueLimits
from fishmort.problems import Refusal
from tests.processes import eventually
from tests.support import HALVING


def accepted(store, owner, limits):
    """How many more of its jobs the queue takes."""
    for count in range(100):
        try:
            store.add(NewJob("catch-curve", None, b"{}", True, None, None), Sender(owner), limits)
        except Refusal as refusal:
            assert refusal.status == 429
            return count


@pytest.mark.parametrize(
    ("keys", "limits", "shares"),
    [(1, QueueLimits(16), [16]), (3, QueueLimits(16), [8, 4, 2]), (3, QueueLimits(16, per_key=7), [7, 7, 2])],
)
def test_a_key_leaves_room_for_the_others(database_url, keys, limits, shares):
    engine = open_database(database_url)
    owners = [Keys(engine).create(str(name))[0] for name in range(keys)]
    assert [accepted(Store(engine), owner, limits) for owner in owners] == shares
    engine.dispose()


def test_keys_are_taken_in_turn_whatever_their_backlogs(start_server, database_url):
    engine = open_database(database_url)
    north, south = ({"Authorization": f"Bearer {Keys(engine).create(name)[1]}"} for name in ("north", "south"))
    engine.dispose()
    server = start_server()
    server.client.headers.update(north)
    blocker, many_groups = (
        server.start_long_job(),
        [{**row, "lake": at} for at in range(250) for row in HALVING["data"]],
    )
    for key, jobs in ((north, 4), (south, 2)):
        for _ in range(jobs):  # too long for the quick lane
            request = {"data": many_groups, "group_by": ["lake"]}
            assert server.submit("catch-curve", request, "respond-async", **key).status_code == 202
    server.client.delete(f"/v1/jobs/{blocker}")

    def starts():
        jobs = [
            (job, name)
            for name, key in (("n", north), ("s", south))
            for job in server.client.get("/v1/jobs", headers=key).json()["jobs"]
        ]
        return all(job["finished_at"] for job, _ in jobs) and sorted((job["started_at"], name) for job, name in jobs)

    assert "".join(name for _, name in eventually(starts)) == "nsnsnn"
