import uuid

from tests.support import HALVING, long_request


def test_listing_pages_newest_first_and_filters(server, client):
    label = f"'; DROP TABLE jobs; -- {uuid.uuid4()}"
    jobs = [server.submit("catch-curve", {**HALVING, "label": label}).json() for _ in range(4)]
    jobs.append(server.submit("chapman-robson", {"data": [{"age": 1}], "label": label}).json())
    ids = [job["id"] for job in reversed(jobs)]

    def page(**query):
        body = client.get("/v1/jobs", params={"label": label, **query}).json()
        return [job["id"] for job in body["jobs"]], body["next_cursor"]

    first, cursor = page(limit=3)
    server.submit("catch-curve", HALVING)
    assert (first, page(limit=2, cursor=cursor)) == (ids[:3], (ids[3:], None))
    assert page(status="failed")[0] == page(estimator="chapman-robson")[0] == ids[:1]
    assert page(created_after=jobs[1]["created_at"], created_before=jobs[4]["created_at"])[0] == ids[1:3]
    assert page(created_before=jobs[4]["created_at"].replace("Z", "+02:00"))[0] == []


def test_the_request_can_be_posted_again(server, client):
    job = server.submit("chapman-robson", {**HALVING, "label": "again"}).json()
    request = client.get(f"/v1/jobs/{job['id']}/request").json()
    assert (request["data"], request["options"]["first_age"]) == (HALVING["data"], "peak+1")
    again = server.submit("chapman-robson", request).json()
    assert (again["label"], again["result"]) == ("again", job["result"])


def test_delete_removes_the_job_and_its_request(server, client):
    url = server.submit("catch-curve", HALVING).headers["location"]
    assert client.delete(url).status_code == 204
    assert [reply.status_code for reply in (client.get(url), client.get(f"{url}/request"), client.delete(url))] == [
        404
    ] * 3


def test_a_running_job_reports_progress_and_can_be_cancelled(server, client):
    job_id = server.start_long_job()
    cancelled = client.post(f"/v1/jobs/{job_id}/cancel").json()
    assert (cancelled["status"], cancelled["result"]) == ("cancelled", None)
    # The only lane for long jobs is free again, long before that job could have ended.
    assert server.submit("nbw-mortality", long_request(40), prefer="wait=60").json()["status"] == "succeeded"
    assert server.job(job_id) == cancelled


def test_cancelling_a_finished_job_changes_nothing(server, client):
    job = server.submit("catch-curve", HALVING).json()
    assert client.post(f"/v1/jobs/{job['id']}/cancel").json() == job


def test_search_finds_part_of_a_label_a_method_or_the_start_of_an_id(start_server):
    server = start_server()
    labels = {"Étang Vert 100%": "catch-curve", "Etang_2": "catch-curve", "North arm": "chapman-robson"}
    ids = [server.submit(method, {**HALVING, "label": label}).json()["id"] for label, method in labels.items()]

    def found(text):
        return {job["label"] for job in server.client.get("/v1/jobs", params={"search": text}).json()["jobs"]}

    assert found("étang") == found("%") == found("VERT") == found(ids[0][:8]) == {"Étang Vert 100%"}
    assert (found("_"), found("Robson"), found("nothing")) == ({"Etang_2"}, {"North arm"}, set())
