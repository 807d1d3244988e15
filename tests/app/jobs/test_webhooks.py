import base64
import hmac
import json

import pytest

from app.jobs.webhooks import allowed_url
from fishmort.problems import Refusal
from tests.processes import eventually, fishmort
from tests.receiver import receiver
from tests.support import HALVING

SECRET = b"a secret for these tests and no others"
SIGNING = {"webhook_secret": "whsec_" + base64.b64encode(SECRET).decode(), "webhook_retry_seconds": 0.05}


def test_a_callback_is_signed_follows_no_redirect_and_is_retried_across_a_restart(start_server):
    answer = [302, {"Location": "/elsewhere"}, b""]
    with receiver(lambda _: answer) as (host, received):
        server = start_server(webhook_hosts=host, **SIGNING)
        job = server.submit("catch-curve", {**HALVING, "callback_url": f"http://{host}/hook?lab=1"}).json()
        eventually(lambda: len(received) >= 2)
        server.stop()
        answer[0], refused = 204, len(received)
        server.start()
        eventually(lambda: server.job(job["id"])["callback"]["status"] == "delivered")

    assert len(received) == refused + 1
    assert {(request.path, request.headers["webhook-id"]) for request in received} == {
        ("/hook?lab=1", f"msg_{job['id']}")
    }
    last = received[-1]
    signed = f"{last.headers['webhook-id']}.{last.headers['webhook-timestamp']}.".encode() + last.body
    assert last.headers["webhook-signature"] == "v1," + base64.b64encode(hmac.digest(SECRET, signed, "sha256")).decode()
    assert json.loads(last.body)["result"] == job["result"]


def test_callbacks_are_off_until_hosts_are_listed(server):
    reply = server.submit("catch-curve", {**HALVING, "callback_url": "http://127.0.0.1:1/hook"})
    assert (reply.status_code, reply.json()["errors"][0]["field"]) == (422, "callback_url")


@pytest.mark.parametrize(
    "url",
    [
        "http://127.0.0.1:9001/",
        "http://127.0.0.2:9000/",
        "http://localhost:9000/",
        "http://127.0.0.1:9000@127.0.0.2/",
        "http://127.0.0.2/?127.0.0.1:9000",
        "ftp://127.0.0.1:9000/",
        "http://127.0.0.1:9000/\n",
        "127.0.0.1:9000",
    ],
)
def test_only_a_listed_host_and_port_is_allowed(url):
    assert allowed_url("http://127.0.0.1:9000/hook", ["127.0.0.1:9000"]).port == 9000
    with pytest.raises(Refusal):
        allowed_url(url, ["127.0.0.1:9000"])


def test_hosts_without_a_secret_do_not_start(tmp_path):
    done = fishmort("serve", webhook_hosts="127.0.0.1", database_url=f"sqlite:///{tmp_path}/jobs.db")
    assert (done.returncode, "FISHMORT_WEBHOOK_SECRET" in done.stderr) == (2, True)
