import pytest

from tests.processes import fishmort, free_port, only_on
from tests.support import HALVING


def bearer(key):
    return {"Authorization": f"Bearer {key}"}


def test_a_key_sees_only_its_own_jobs_until_it_is_revoked(start_server, database_url, tmp_path):
    def keys(*arguments):
        return fishmort("keys", *arguments, database_url=database_url).stdout.strip()

    server = start_server()
    client, before_keys = server.client, server.submit("catch-curve", HALVING).headers["location"]
    north, south = keys("create", "north"), keys("create", "south", "--adopt")
    for reply in (
        server.submit("catch-curve", HALVING),
        client.get(before_keys),
        client.get("/v1/jobs", headers=bearer("x")),
    ):
        assert (reply.status_code, reply.headers["www-authenticate"]) == (401, "Bearer")
    assert [client.get(before_keys, headers=bearer(key)).status_code for key in (north, south)] == [404, 200]

    mine, theirs = (
        server.submit("catch-curve", HALVING, **bearer(key), **{"Idempotency-Key": "a"}) for key in (north, south)
    )
    url = mine.headers["location"]
    assert theirs.json()["id"] != mine.json()["id"]
    for method, path in (("GET", ""), ("GET", "/request"), ("GET", "/result.csv"), ("POST", "/cancel"), ("DELETE", "")):
        assert client.request(method, url + path, headers=bearer(south)).status_code == 404
    assert [job["id"] for job in client.get("/v1/jobs", headers=bearer(north)).json()["jobs"]] == [mine.json()["id"]]
    assert client.get(url, headers={**bearer(north), "Host": "lab.example"}).status_code == 200

    keys("revoke", "north")
    keys("revoke", "south")
    assert [client.get(url, headers=headers).status_code for headers in (bearer(north), {})] == [401, 401]
    assert client.get(url, headers=bearer(keys("create", "--replaces", "north"))).status_code == 200
    assert keys("list").count("revoked") == 2
    assert not any(north.encode() in file.read_bytes() for file in tmp_path.iterdir())  # the database, and the logs


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:8000"}, 200),
        ({"Host": "[::1]:8000"}, 200),
        ({"Host": "localhost:8000", "Origin": "http://localhost:8000"}, 200),
        ({"Host": "lab.example"}, 403),
        ({"Host": "127.0.0.1.lab.example"}, 403),
        ({"Origin": "https://lab.example"}, 403),
        ({"Origin": "null"}, 403),
        ({"Forwarded": "for=192.0.2.1"}, 403),
        ({"X-Forwarded-For": "127.0.0.1"}, 403),
        ({"X-Forwarded-Host": "lab.example"}, 403),
        ({"X-Forwarded-Proto": "https"}, 403),
        ({"X-Real-IP": "192.0.2.1"}, 403),
        ({"Via": "1.1 proxy"}, 403),
    ],
)
def test_without_keys_foreign_hosts_and_origins_and_forwarded_requests_are_refused(client, headers, status):
    assert client.get("/v1/jobs", headers=headers).status_code == status


@only_on("sqlite")
def test_listed_origins_get_cors_headers_and_the_opt_out_takes_any_host(start_server):
    client = start_server(cors_origins="https://lab.example/, https://other.example", allow_open_access=True).client
    asking = {"Access-Control-Request-Method": "POST", "Access-Control-Request-Headers": "prefer, idempotency-key"}
    reply = client.options("/v1/estimators/nbw/jobs", headers={"Origin": "https://lab.example", **asking})
    assert (reply.status_code, reply.headers["access-control-allow-origin"]) == (200, "https://lab.example")
    assert client.get("/v1/jobs", headers={"Origin": "https://third.example"}).status_code == 403
    assert client.get("/v1/jobs", headers={"Host": "lab.example"}).status_code == 200


@only_on("sqlite")
def test_another_address_needs_a_key(database_url):
    done = fishmort("serve", "--host", "0.0.0.0", "--port", free_port(), database_url=database_url)
    assert (done.returncode, "fishmort keys create" in done.stderr) == (1, True)
