import json
import math
import socket
import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest

from app.api.prefer import seconds_to_wait
from tests.support import HALVING, long_request
from tests.workbooks import xlsx

URL = "/v1/estimators/catch-curve/jobs"
CSV = "lake,age,fish\n" + "".join(f"Erie,{row['age']},{row['count']}\n" for row in HALVING["data"])
FIELDS = {"columns": {"count": "fish"}, "group_by": ["lake"], "options": {"first_age": "peak+1"}, "label": "spring"}
WAIT = {"Prefer": "wait=60"}


def assert_problem(reply, status, code):
    assert (reply.status_code, reply.headers["content-type"]) == (status, "application/problem+json")
    body = reply.json()
    assert (body["status"], body["errors"][0]["code"]) == (status, code)
    assert all([body["title"], body["detail"], body["errors"][0]["mend"]])


def test_a_finished_job_is_a_201_that_can_be_read_back(server, client):
    reply = server.submit("catch-curve", HALVING)
    job = reply.json()
    assert (reply.status_code, job["status"], job["progress"], job["error"]) == (201, "succeeded", 1, None)
    assert job["result"]["fits"][0]["estimates"]["Z"]["value"] == pytest.approx(math.log(2))
    assert job["result"]["options"]["first_age"] == "peak"
    assert client.get(reply.headers["location"]).json() == job


def test_respond_async_is_a_202_and_a_get_can_wait(server):
    reply = server.submit("catch-curve", HALVING, prefer="respond-async")
    assert (reply.status_code, reply.json()["result"]) == (202, None)
    assert reply.headers["location"] == f"/v1/jobs/{reply.json()['id']}"
    assert server.finished(reply.json()["id"])["status"] == "succeeded"


@pytest.mark.parametrize(
    ("headers", "seconds"),
    [
        (None, 5),
        (["respond-async"], 0),
        (["respond-async, wait=10"], 10),
        (["respond-async", 'Wait = "7"; x=y'], 7),
        (["wait=600"], 60),
        (["wait=1, wait=9"], 1),
        (["wait=soon"], 5),
        (["wait=-1"], 5),
        (['note="a, wait=3"'], 5),
    ],
)
def test_prefer_is_a_list(headers, seconds):
    assert seconds_to_wait(headers, 5) == seconds


def test_every_way_of_sending_gives_one_result(client):
    rows = [{"lake": "Erie", "age": row["age"], "fish": row["count"]} for row in HALVING["data"]]
    book = xlsx({"Data": [list(rows[0]), *(list(row.values()) for row in rows)]})
    query = "?columns.count=fish&group_by=lake&first_age=peak+1&label=spring"
    as_curl_sends = {**WAIT, "Content-Type": "application/x-www-form-urlencoded"}
    jobs = [
        client.post(URL, json={"data": rows, **FIELDS}, headers=WAIT),
        client.post(URL, content=json.dumps({"data": rows, **FIELDS}), headers=as_curl_sends),
        client.post(URL, files={"file": ("a.csv", CSV)}, data={"request": json.dumps(FIELDS)}, headers=WAIT),
        client.post(URL, files={"file": ("a", book), "request": ("r.json", json.dumps(FIELDS))}, headers=WAIT),
        client.post(URL + query, content=CSV, headers=as_curl_sends),
        client.post(URL + query, content=book, headers=WAIT),
        client.post(URL + query, content=iter([CSV.encode(), b"\n" * 300_000]), headers=WAIT),
    ]
    first, *others = [(job.json()["label"], job.json()["result"]["fits"]) for job in jobs]
    assert first[1][0]["diagnostics"]["first_age"] == 1
    assert others == [first] * 6


def test_a_job_fails_when_no_fit_succeeds(server):
    reply = server.submit("catch-curve", {"data": [{"age": 1, "count": 5}]})
    assert (reply.status_code, reply.json()["status"], reply.json()["error"]["code"]) == (201, "failed", "too_few_ages")


@pytest.mark.parametrize(
    ("sent", "status", "code"),
    [
        ({"json": {**HALVING, "options": {"frist_age": 1}}}, 422, "unknown_option"),
        ({"json": HALVING, "params": {"frist_age": 1}}, 422, "unknown_option"),
        ({"json": {**HALVING, "options": {"m": 1}}, "params": {"m": 2}}, 422, "given_twice"),
        ({"json": [1]}, 422, "bad_json"),
        ({"content": b'{"data": [', "headers": {"Content-Type": "application/json"}}, 422, "bad_json"),
        ({"content": b'{"label": "\\ud800"}'}, 422, "bad_json"),
        ({"content": b""}, 422, "no_rows"),
        ({"files": {"upload": CSV}}, 422, "unknown_field"),
        ({"content": b"--x\r\nhalf", "headers": {"Content-Type": "multipart/form-data; boundary=x"}}, 422, "bad_form"),
        ({"content": CSV, "headers": {"Content-Encoding": "gzip"}}, 415, "compressed"),
    ],
)
def test_a_bad_request_makes_no_job(client, sent, status, code):
    before = client.get("/v1/jobs?limit=1").json()["jobs"]
    assert_problem(client.post(URL, **sent), status, code)
    assert [job["id"] for job in client.get("/v1/jobs?limit=1").json()["jobs"]] == [job["id"] for job in before]


def test_other_errors_are_problems_too(client):
    assert_problem(client.post("/v1/estimators/catchcurve/jobs", json=HALVING), 404, "unknown_estimator")
    assert_problem(client.get("/v1/jobs/%00"), 404, "unknown_job")
    assert_problem(client.get("/nowhere"), 404, "not_found")
    assert_problem(client.put("/v1/jobs"), 405, "method_not_allowed")
    assert_problem(client.get("/v1/jobs?limit=0"), 422, "bad_parameter")


def test_an_oversize_body_is_refused_before_it_is_sent(server):
    with socket.create_connection(("127.0.0.1", server.client.base_url.port), timeout=30) as connection:
        connection.sendall(f"POST {URL} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {10**10}\r\n\r\n".encode())
        assert connection.recv(100).startswith(b"HTTP/1.1 413")


def test_an_oversize_body_of_unknown_length_is_refused(start_server):
    client = start_server(max_body_bytes=400_000).client
    assert_problem(client.post(URL, content=iter([b"1\n" * 100_000] * 3)), 413, "too_large")


def test_a_small_workbook_that_spans_a_vast_sheet_harms_nothing(server, client):
    book = xlsx({"Data": [["age"], [1]]}, lambda book: book["Data"].cell(1_048_576, 16_384, "x"))
    assert_problem(client.post(URL, content=book), 413, "too_large")
    assert client.post(URL, content=xlsx({"Data": [["age"], [1], [1], [2]]}), headers=WAIT).status_code == 201


def test_a_long_job_holds_up_neither_the_api_nor_a_quick_job(server, client):
    long = server.start_long_job()
    assert server.submit("catch-curve", HALVING).json()["status"] == "succeeded"
    assert server.job(long)["status"] == "running"
    assert client.delete(f"/v1/jobs/{long}").status_code == 204


def test_a_repeat_under_an_idempotency_key_is_the_same_job_even_in_a_race(server, client):
    label = str(uuid.uuid4())
    headers = {**WAIT, "Idempotency-Key": label}

    def post(_):  # each form has its own random boundary
        return client.post(
            URL, files={"file": CSV}, data={"request": json.dumps({**FIELDS, "label": label})}, headers=headers
        )

    with ThreadPoolExecutor(8) as pool:
        replies = list(pool.map(post, range(16)))
    (job,) = client.get("/v1/jobs", params={"label": label}).json()["jobs"]
    assert {(reply.status_code, reply.json()["id"]) for reply in replies} == {(201, job["id"])}
    assert sum("idempotent-replayed" in reply.headers for reply in replies) == 15
    assert_problem(client.post(URL, json=HALVING, headers=headers), 422, "idempotency_key_reused")


def test_a_full_queue_is_a_429_but_not_for_a_repeat(start_server):
    server = start_server(max_queued_jobs=1)
    server.start_long_job()
    queued, full, repeat = (
        server.submit("nbw-mortality", long_request(50), "respond-async", **{"Idempotency-Key": key}) for key in "aba"
    )
    assert_problem(full, 429, "queue_full")
    assert int(full.headers["retry-after"]) > 0
    assert (repeat.status_code, repeat.json()["id"]) == (202, queued.json()["id"])


@pytest.mark.parametrize(("level", "status"), [("serious", "succeeded"), ("caution", "failed"), (None, "succeeded")])
def test_fail_on_fails_the_job_and_keeps_its_result(client, level, status):
    job = client.post(
        "/v1/estimators/catch-curve/jobs", json={**HALVING, "fail_on": level}, headers={"Prefer": "wait=60"}
    ).json()
    assert (job["status"], job["error"] and job["error"]["code"]) == (
        status,
        "failed_on_warning" if status == "failed" else None,
    )
    assert job["result"]["fits"][0]["estimates"]["Z"]["value"] == pytest.approx(0.693147)
    assert client.get(f"/v1/jobs/{job['id']}/result.csv").status_code == 200
    assert client.get(f"/v1/jobs/{job['id']}/request").json()["fail_on"] == level


@pytest.mark.parametrize(("first", "second"), [("k 1", '"k 1"'), ('"k\\"2"', 'k"2')])
def test_a_quoted_idempotency_key_is_the_same_as_a_bare_one(server, first, second):
    replies = [server.submit("catch-curve", HALVING, **{"Idempotency-Key": key}) for key in (first, second)]
    assert replies[0].json()["id"] == replies[1].json()["id"]
    assert replies[1].headers["idempotent-replayed"] == "true"
