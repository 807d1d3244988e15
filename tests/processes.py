"""Real fishmort processes on loopback."""

import os
import socket
import subprocess
import sys
import time
from pathlib import Path

import httpx
import psutil
import pytest

from tests.support import long_request

PATIENCE = 900  # seconds. It only stops a broken test from hanging, so it is far more than a busy machine needs
COMMAND = str(Path(sys.executable).with_name("fishmort"))


def environment(**settings):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("FISHMORT_")}
    inherited["no_proxy"] = "127.0.0.1"
    return inherited | {f"FISHMORT_{name.upper()}": str(value) for name, value in settings.items()}


def fishmort(*arguments, stdin=None, **settings):
    command = [COMMAND, *map(str, arguments)]
    return subprocess.run(
        command, input=stdin, capture_output=True, text=True, env=environment(**settings), timeout=PATIENCE
    )


def missing(reason):
    """Something that a developer's machine may lack, but CI must have."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def only_on(database):
    return pytest.mark.parametrize(
        "database_url", [pytest.param(database, marks=[pytest.mark.slow] * (database == "postgres"))], indirect=True
    )


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def eventually(check, seconds=PATIENCE):
    """The first true value of `check`."""
    deadline = time.monotonic() + seconds
    while not (value := check()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.05)
    return value


def alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class Process:
    def __init__(self, folder, arguments, command=COMMAND, **settings):
        self.folder, self.command, self.settings = (
            folder,
            [command, *arguments],
            {"workers": 1, "drain_seconds": 1, "lease_seconds": 6, **settings},
        )
        self.log = Path(folder, f"process-{id(self)}.log")
        self.process = None

    def start(self):
        if self.process and self.process.poll() is None:
            return self
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                self.command, cwd=self.folder, env=environment(**self.settings), stdout=log, stderr=log
            )
        return self

    def children(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def pool_processes(self):
        found = []
        for child in self.children():
            try:
                found += [child] if "spawn_main" in " ".join(child.cmdline()) else []
            except psutil.Error:
                continue
        return found

    def busiest_pool_process(self):
        processes = self.pool_processes()
        before = [process.cpu_times().user for process in processes]
        time.sleep(0.3)
        return max(zip(processes, before, strict=True), key=lambda pair: pair[0].cpu_times().user - pair[1])[0]

    def kill(self):
        """kill -9. Returns the children that it had."""
        children = self.children()
        self.process.kill()
        self.process.wait()
        return children

    def stop(self):
        self.process.terminate()
        try:
            return self.process.wait(PATIENCE)
        finally:
            self.process.kill()


def _wait_for_a_submission(request):
    """The service's own five seconds are too few on a busy machine."""
    if request.method == "POST":
        request.headers.setdefault("Prefer", "wait=60")


class Server(Process):
    """An API, and on PostgreSQL a worker beside it. `runner` is whichever of them runs the jobs."""

    def __init__(self, folder, database_url, with_worker=True, **settings):
        port = free_port()
        super().__init__(folder, ["serve", "--port", str(port)], database_url=database_url, **settings)
        separate = with_worker and database_url.startswith("postgres")
        self.runner = Process(folder, ["worker"], database_url=database_url, **settings) if separate else self
        self.url = f"http://127.0.0.1:{port}"
        self.client = httpx.Client(
            base_url=self.url,
            trust_env=False,
            timeout=PATIENCE,
            limits=httpx.Limits(keepalive_expiry=1),
            event_hooks={"request": [_wait_for_a_submission]},
        )

    def start(self):
        """Starts whichever of its processes is not running."""
        if self.runner is not self:
            self.runner.start()
        super().start()
        eventually(self._answers)
        return self

    def stop(self):
        return max(super().stop(), 0 if self.runner is self else self.runner.stop(), key=abs)

    def submit(self, estimator, request, prefer="wait=60", **headers):
        return self.client.post(f"/v1/estimators/{estimator}/jobs", json=request, headers={"Prefer": prefer, **headers})

    def start_long_job(self, groups=20_000):
        """The id of a job that is now under way."""
        job_id = self.submit("nbw-mortality", long_request(groups), prefer="respond-async").json()["id"]
        eventually(lambda: self.job(job_id)["progress"] > 0)
        return job_id

    def job(self, job_id):
        return self.client.get(f"/v1/jobs/{job_id}").json()

    def finished(self, job_id):
        def if_finished():
            job = self.client.get(f"/v1/jobs/{job_id}", headers={"Prefer": "wait=60"}).json()
            return job["status"] not in ("queued", "running") and job

        return eventually(if_finished)

    def _answers(self):
        assert self.process.poll() is None, self.log.read_text()
        try:
            return self.client.get("/healthz").is_success
        except httpx.TransportError:
            return False
