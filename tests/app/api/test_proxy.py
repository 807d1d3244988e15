"""The service behind a real nginx."""

import base64
import json
import re
import ssl
from contextlib import contextmanager

import httpx
import pytest
from pydantic import ValidationError

from app.api.prefer import LONGEST_WAIT
from app.settings import Settings
from fishmort.limits import READER_SECONDS
from tests.nginx import AUTHORITY, SAMPLE, nginx, sample
from tests.processes import PATIENCE, Server, eventually, fishmort, only_on
from tests.receiver import receiver
from tests.support import HALVING

JOBS = "/v1/estimators/catch-curve/jobs"
WAIT = {"Prefer": "wait=60"}


@contextmanager
def through(server_block, base_url, **headers):
    trust = ssl.create_default_context()
    AUTHORITY.configure_trust(trust)
    with nginx(server_block) as address:
        url = base_url.format(address)
        with httpx.Client(base_url=url, headers=headers, verify=trust, trust_env=False, timeout=PATIENCE) as client:
            yield client


def plain(upstream, directives="", location="/"):
    return f"server {{ listen ADDRESS; location {location} {{ proxy_pass {upstream}; {directives} }} }}"


@only_on("sqlite")
def test_a_proxy_is_refused_until_there_is_a_key(start_server, database_url):
    server = start_server()
    with (
        through(plain(server.url, "proxy_http_version 1.0;"), "http://{}", Host="lab.example") as bare,
        through(sample(server.url).replace("location /fishmort/", "location /"), "https://{}") as configured,
    ):
        for client in (bare, configured):
            for reply in (client.get("/v1/jobs"), client.post(JOBS, json=HALVING)):
                assert (reply.status_code, reply.json()["errors"][0]["code"]) == (403, "forwarded_request")
        assert bare.get("/healthz").status_code == 200
        assert server.client.get("/v1/jobs").json()["jobs"] == []

        key = {"Authorization": f"Bearer {fishmort('keys', 'create', database_url=database_url).stdout.strip()}"}
        for client in (bare, configured):
            assert [client.get("/v1/jobs", headers=headers).status_code for headers in ({}, key)] == [401, 200]


@pytest.fixture(scope="module")
def callbacks():
    with receiver(lambda _: (204, {}, b"")) as listening:
        yield listening


@pytest.fixture(scope="module")
def service(tmp_path_factory, callbacks):
    folder = tmp_path_factory.mktemp("proxied")
    settings = {"root_path": "/fishmort/", "allow_open_access": True, "max_body_bytes": 4_000_000}
    signing = {"webhook_hosts": callbacks[0], "webhook_secret": base64.b64encode(bytes(32)).decode()}
    server = Server(folder, f"sqlite:///{folder}/jobs.db", **settings, **signing).start()
    yield server
    server.stop()


@pytest.fixture(scope="module")
def proxied(service):
    with through(sample(service.url), "https://{}/fishmort/") as client:
        yield client


def test_location_and_a_callbacks_link_lead_back_through_the_sample(proxied, callbacks):
    host, received = callbacks
    request = {**HALVING, "callback_url": f"http://{host}/", "callback_payload": "link"}
    reply = proxied.post(JOBS, json=request, headers=WAIT)
    path = f"/fishmort/v1/jobs/{reply.json()['id']}"
    link = json.loads(eventually(lambda: received)[0].body)["result_url"]
    assert (reply.headers["location"], link) == (path, f"https://127.0.0.1:{proxied.base_url.port}{path}")
    assert proxied.get(link).json()["result"] == reply.json()["result"]


def test_the_page_and_docs_find_their_files_whether_or_not_the_proxy_strips_the_prefix(service, proxied):
    with through(plain(f"{service.url}/", location="/fishmort/"), "http://{}/fishmort/") as stripping:
        for client in (proxied, stripping):
            for page, least in ((client.get(""), 3), (client.get("docs"), 4)):
                links = re.findall(r"""(?:src=|href=|url: )["'](?!#|data:)([^"']+)""", page.text)
                assert len(links) >= least
                assert {client.get(page.url.join(link)).status_code for link in links} == {200}
            assert client.get("openapi.json").json()["servers"] == [{"url": "/fishmort"}]
    assert service.client.get("/readyz").status_code == 200
    assert service.client.get("/fishmort").headers["location"] == f"{service.url}/fishmort/"


def test_the_sample_leaves_large_bodies_and_long_waits_to_the_service(proxied):
    body = json.dumps(HALVING).encode()
    headers = {**WAIT, "Content-Type": "application/json"}
    job = proxied.post(JOBS, content=body.ljust(3_000_000), headers=headers).json()
    assert job["status"] == "succeeded"
    table = proxied.get(f"/v1/jobs/{job['id']}/result.csv")
    assert (table.headers["transfer-encoding"], table.text[:9]) == ("chunked", "estimate,")
    refused = proxied.post(JOBS, content=body.ljust(20_000_000), headers=headers)
    assert (refused.status_code, refused.headers["content-type"]) == (413, "application/problem+json")
    assert int(re.search(r"proxy_read_timeout (\d+)s", SAMPLE)[1]) > READER_SECONDS + LONGEST_WAIT


@pytest.mark.parametrize(("given", "prefix"), [("/", ""), ("fish", "/fish"), ("/lab/fish-1.0/", "/lab/fish-1.0")])
def test_a_root_path_is_tidied(given, prefix):
    assert Settings(root_path=given).root_path == prefix


@pytest.mark.parametrize("given", ["https://lab.example/fish", "/a b", "/a/../b", "/a?b", "/a'b", "/å", "/web"])
def test_a_root_path_that_cannot_work_is_refused(given):
    with pytest.raises(ValidationError, match="such as /fishmort"):
        Settings(root_path=given)
