import base64
import hmac
import json
import ssl
import time
from email.utils import formatdate

import httpx
import pytest
import trustme
from standardwebhooks import Webhook, WebhookVerificationError

from app.jobs.deliveries import fault_in
from app.jobs.webhooks import allowed_url
from fishmort.problems import Refusal
from tests.processes import eventually, fishmort, free_port, only_on
from tests.receiver import receiver
from tests.support import HALVING, long_request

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


def callback_of(server, job, **like):
    """Once its first attempt has ended, and it has these values."""

    def ended():
        callback = server.job(job["id"])["callback"]
        return (
            (callback["last_error"] or callback["status"] != "pending")
            and like.items() <= callback.items()
            and callback
        )

    return eventually(ended)


@only_on("sqlite")
def test_a_delivery_stops_at_410_obeys_retry_after_and_says_why_it_failed(start_server):
    answers = {"/gone": [(410, {}, b"")], "/busy": [(204, {}, b""), (503, {"Retry-After": "2"}, b"")]}
    with receiver(lambda request: answers[request.path].pop()) as (host, received):
        closed = f"127.0.0.1:{free_port()}"
        server = start_server(webhook_hosts=f"{host},{closed}", **SIGNING)
        gone, busy, refused = (
            server.submit("catch-curve", {**HALVING, "callback_url": f"http://{address}"}).json()
            for address in (f"{host}/gone", f"{host}/busy", f"{closed}/?token=hush")
        )
        assert callback_of(server, busy, status="delivered")["attempts"] == 2
        assert (callback_of(server, gone)["status"], callback_of(server, gone)["attempts"]) == ("failed", 1)
        assert "refused" in callback_of(server, refused)["last_error"]
    first, second = (request.time for request in received if request.path == "/busy")
    assert second - first >= 2
    assert "refused" in server.log.read_text() and "hush" not in server.log.read_text()


@pytest.mark.parametrize(("header", "seconds"), [("90", 90), ("soon", 0), ("9" * 400, 86_400), ("date", 3600)])
def test_retry_after_is_seconds_or_a_date_and_has_a_bound(header, seconds):
    header = formatdate(time.time() + 3600, usegmt=True) if header == "date" else header
    assert fault_in(httpx.Response(429, headers={"Retry-After": header})).retry_after == pytest.approx(seconds, rel=0.1)


@only_on("sqlite")
def test_a_labs_own_ca_is_trusted_once_it_is_named(start_server, tmp_path):
    authority, tls = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    with receiver(lambda _: (204, {}, b""), tls) as (host, received):
        server = start_server(webhook_hosts=host, **SIGNING)
        job = server.submit("catch-curve", {**HALVING, "callback_url": f"https://{host}/"}).json()
        assert "FISHMORT_WEBHOOK_CA_FILE" in callback_of(server, job)["last_error"] and not received
        server.stop()
        server = start_server(webhook_hosts=host, webhook_ca_file=tmp_path / "ca.pem", **SIGNING)
        assert callback_of(server, job, status="delivered")["last_error"] is None


def test_a_key_has_its_own_secret_beside_the_shared_one_and_a_large_job_comes_whole_or_as_a_link(
    start_server, database_url
):
    def keys(*arguments):
        return fishmort("keys", *arguments, database_url=database_url).stdout.strip()

    key, _ = keys("create", "north"), keys("create", "south")
    own, others = keys("secret", "north"), keys("secret", "south")
    with receiver(lambda _: (204, {}, b"")) as (host, received):
        server = start_server(webhook_hosts=host, **SIGNING)
        server.client.headers["Authorization"] = f"Bearer {key}"
        for payload in ("job", "link"):
            request = {**long_request(60), "callback_url": f"http://{host}/", "callback_payload": payload}
            job = server.finished(server.submit("nbw-mortality", request).json()["id"])
            callback_of(server, job, status="delivered")

    for secret in (own, SIGNING["webhook_secret"]):
        whole, link = (Webhook(secret).verify(request.body, request.headers) for request in received)
    with pytest.raises(WebhookVerificationError):
        Webhook(others).verify(received[0].body, received[0].headers)
    assert whole["result"] == job["result"] and len(received[0].body) > 2**16
    assert (link["status"], link["result"]) == ("succeeded", None) and len(received[1].body) < 1000
    assert server.client.get(link["result_url"]).json()["result"] == job["result"]
    assert keys("secret", "north") == own != keys("secret", "north", "--renew")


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
