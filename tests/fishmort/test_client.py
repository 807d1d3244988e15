import uuid

import pandas as pd
import pytest

import fishmort
from tests.receiver import receiver
from tests.support import EXAMPLES, HALVING, long_request


@pytest.fixture
def remote(server, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with fishmort.Client(server.url) as client:
        yield client


def test_the_same_arguments_give_the_same_result(remote):
    survey = pd.read_csv(EXAMPLES / "simulated_larval_survey.csv")
    arguments = {"preset": "northern-anchovy", "retention": {"length": [2, 7], "fraction": [0.5, 1]}}
    here = fishmort.estimate("larval-survey", survey, **arguments)
    assert remote.estimate("larval-survey", survey, **arguments).to_json() == here.to_json()
    assert remote.estimate("natural-mortality", max_age=27).estimates["hamel_cope"]["value"] == pytest.approx(0.2)


def test_a_refusal_is_the_librarys(remote):
    errors = []
    for estimate in (fishmort.estimate, remote.estimate):
        with pytest.raises(fishmort.Refusal) as refusal:
            estimate("catch-curve", {"age": [1, -2]}, frist_age=1)
        errors.append((refusal.value.status, refusal.value.errors))
    assert errors[0] == errors[1]
    assert [(each.get("option"), each.get("row")) for each in errors[0][1]] == [("frist_age", None), (None, 2)]


def test_jobs_are_listed_across_pages_got_and_cancelled(remote):
    label = str(uuid.uuid4())
    done = remote.wait(remote.submit("catch-curve", HALVING["data"], label=label))
    long = remote.submit("nbw-mortality", long_request(5000)["data"], group_by="site", label=label)
    assert remote.cancel(long)["status"] == remote.get(long["id"])["status"] == "cancelled"
    assert [job["id"] for job in remote._every_job({"label": label, "limit": 1})] == [long["id"], done.job["id"]]
    assert remote.wait(remote.jobs(label=label, status="succeeded")[0]).fits == done.fits
    with pytest.raises(fishmort.Refusal, match="cancelled"):
        remote.wait(long["id"])


def test_a_lost_reply_is_sent_again_under_one_key(server, remote):
    def unreliable_proxy(request):
        headers = {
            name: value for name, value in request.headers.items() if name in ("Idempotency-Key", "Content-Type")
        }
        reply = server.client.request(request.method, request.path, content=request.body, headers=headers)
        return {1: None, 2: (429, {"Retry-After": "0"}, b"")}.get(len(received), (reply.status_code, {}, reply.content))

    with receiver(unreliable_proxy) as (host, received):
        result = fishmort.Client(f"http://{host}", "a key", retry_seconds=600).estimate(
            "catch-curve", HALVING["data"], label=host
        )
    assert [job["id"] for job in remote.jobs(label=host)] == [result.job["id"]]
    assert len({(each.headers["Idempotency-Key"], each.headers["Authorization"]) for each in received[:3]}) == 1
