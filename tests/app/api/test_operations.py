import json
import re
import subprocess
import sys

import yaml
from prometheus_client.parser import text_string_to_metric_families

from app.settings import Settings
from tests.processes import Process, eventually, fishmort, only_on
from tests.support import HALVING, ROOT


def test_logs_are_json_with_request_and_job_ids(server):
    reply = server.submit("catch-curve", HALVING, **{"X-Request-ID": "trace-1"})
    assert reply.headers["x-request-id"] == "trace-1"

    def logged(process, **fields):
        lines = map(json.loads, process.log.read_text().split("\n")[:-1])
        return any(fields.items() <= line.items() for line in lines)

    eventually(lambda: logged(server, request_id="trace-1", job_id=reply.json()["id"], status=201))
    eventually(lambda: logged(server.runner, message="Job succeeded", job_id=reply.json()["id"]))


def test_metrics_count_jobs_and_requests(server, client):
    def totals():
        samples = [
            sample
            for family in text_string_to_metric_families(client.get("/metrics").text)
            for sample in family.samples
        ]
        wanted = [("fishmort_jobs", "succeeded"), ("fishmort_requests_total", "201")]
        return [sum(s.value for s in samples if (s.name, s.labels.get("status")) == pair) for pair in wanted]

    eventually(
        lambda: not any(client.get(f"/v1/jobs?status={status}").json()["jobs"] for status in ("queued", "running"))
    )
    before = totals()
    server.submit("catch-curve", HALVING)
    assert totals() == [total + 1 for total in before]


def test_retention_removes_finished_jobs_only(start_server):
    server = start_server(retention_days=1 / 86400)
    running, finished = server.start_long_job(), server.submit("catch-curve", HALVING).headers["location"]
    eventually(lambda: server.client.get(finished).status_code == 404)
    assert server.job(running)["status"] == "running"


@only_on("sqlite")
def test_a_worker_needs_postgresql(database_url):
    done = fishmort("worker", database_url=database_url)
    assert (done.returncode, "PostgreSQL" in done.stderr) == (1, True)


@only_on("postgres")
def test_the_compose_files_worker_and_health_checks_run_as_plain_processes(start_server, database_url, tmp_path):
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    server = start_server(with_worker=False)

    def healthy(service):
        test = [
            word.replace("8000", str(server.client.base_url.port)) for word in services[service]["healthcheck"]["test"]
        ]
        command = [sys.executable if word == "python" else word for word in test[1:]]
        return subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0

    job = server.submit("catch-curve", HALVING, "wait=1").json()
    assert (job["status"], healthy("api"), healthy("worker")) == ("queued", True, False)
    worker = Process(tmp_path, services["worker"]["command"][1:], database_url=database_url).start()
    try:
        assert server.finished(job["id"])["status"] == "succeeded"
        eventually(lambda: healthy("worker"))
    finally:
        worker.stop()
    assert services["database"]["environment"]["POSTGRES_PASSWORD"].startswith("${POSTGRES_PASSWORD:?")


def test_compose_passes_every_setting_and_an_unset_one_keeps_its_default(monkeypatch):
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    names = [f"FISHMORT_{name.upper()}" for name in Settings.model_fields if name != "database_url"]
    for service in ("api", "worker"):
        assert [services[service]["environment"].get(name) for name in names] == [f"${{{name}:-}}" for name in names]
    for name in names:
        monkeypatch.delenv(name, raising=False)
    defaults = Settings()
    for name in names:
        monkeypatch.setenv(name, "")
    assert Settings() == defaults


def test_the_operations_page_lists_every_setting():
    listed = set(re.findall(r"^\| `FISHMORT_(\w+)`", (ROOT / "docs/operations.md").read_text("utf-8"), re.MULTILINE))
    assert listed == {name.upper() for name in Settings.model_fields}
