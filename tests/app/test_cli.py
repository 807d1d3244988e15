import csv
import io
import json
import math
import subprocess
import sys

import pytest

from app.commands import estimate
from tests.processes import fishmort
from tests.receiver import receiver
from tests.support import EXAMPLES
from tests.workbooks import xlsx

TABLE = "lake,age,fish\n" + "".join(f"{lake},{age},{160 >> age}\n" for lake in ("[bold]a", "=1+1") for age in range(4))
FLAGS = ("--column", "count=fish", "--group-by", "lake")


def test_the_default_is_a_readable_table():
    flags = ("-o", "breaks=4.5", "-o", "hazards=exponential,pareto")
    done = fishmort("estimate", "stage-regression", EXAMPLES / "anchovy_1980.csv", *flags)
    assert (done.returncode, done.stderr) == (0, "")
    assert ["alpha1", "0.3198", "0.05029"] in [line.split()[:3] for line in done.stdout.splitlines()]  # Lo: 0.32 (0.05)


def test_names_stay_text_in_the_table_and_in_csv():
    assert "[bold]a" in fishmort("estimate", "catch-curve", "-", *FLAGS, stdin=TABLE).stdout
    rows = list(
        csv.DictReader(
            io.StringIO(fishmort("estimate", "catch-curve", "-", *FLAGS, "--format", "csv", stdin=TABLE).stdout)
        )
    )
    assert (rows[0]["lake"], rows[0]["estimate"], float(rows[0]["value"])) == ("'=1+1", "Z", pytest.approx(math.log(2)))


def test_json_is_a_job_document_and_workbooks_are_read(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(xlsx({"Old": [["age"], [1]], "New": [["age", "n"], [1, 8], [2, 4], [3, 2]]}))
    job = json.loads(
        fishmort("estimate", "catch-curve", tmp_path / "a.xlsx", "--read", "sheet=New", "--format", "json").stdout
    )
    assert job["result"]["fits"][0]["estimates"]["Z"]["value"] == pytest.approx(math.log(2))


@pytest.mark.parametrize(
    ("arguments", "stdin", "status", "said"),
    [
        (["catch-curve", "-"], "age,n\n1,5\n", 1, "at least two ages"),
        (["catch-curve", "-"], "age,n\n1,5\n2,-1\n", 2, "Row 3, column 'n'"),
        (["catch-curve", "-", "-o", "first_age"], "", 2, "name=value"),
        (["catch-curve", "absent.csv"], "", 2, "absent.csv"),
        (["catchcurve"], "", 2, "Did you mean 'catch-curve'?"),
    ],
)
def test_failure_exits_with_a_message(arguments, stdin, status, said):
    done = fishmort("estimate", *arguments, stdin=stdin)
    assert (done.returncode, said in done.stderr, "Traceback" in done.stderr) == (status, True, False)


@pytest.mark.parametrize(("quiet_seconds", "shown"), [(-1, True), (1000, False)])
def test_only_long_work_shows_a_progress_bar(monkeypatch, capsys, quiet_seconds, shown):
    monkeypatch.setenv("TTY_COMPATIBLE", "1")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(estimate, "_QUIET_SECONDS", quiet_seconds)
    estimate.result_of("catch-curve", TABLE.encode(), {"group_by": "lake", "tables": {}}, None)
    printed = capsys.readouterr()
    assert ("50%" in printed.err, printed.out) == (shown, "")


def test_estimators_are_listed_and_described():
    assert "nbw-mortality" in fishmort("estimators").stdout
    assert "linf (required)" in fishmort("estimators", "beverton-holt").stdout


def test_help_does_not_import_scipy():
    code = "import sys, app.cli; app.cli.cli(['--help'], standalone_mode=False); sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).returncode == 0


def test_a_bad_setting_is_named():
    done = fishmort("serve", workers="many")
    assert (done.returncode, "FISHMORT_WORKERS" in done.stderr) == (2, True)


def test_server_mode_retries_a_lost_reply_without_doubling_the_job(server):
    def unreliable_proxy(request):
        headers = {
            name: value
            for name, value in request.headers.items()
            if name in ("Idempotency-Key", "Prefer", "Content-Type")
        }
        reply = server.client.request(request.method, request.path, content=request.body, headers=headers)
        return {1: None, 2: (503, {"Retry-After": "0"}, b"")}.get(len(received), (reply.status_code, {}, reply.content))

    with receiver(unreliable_proxy) as (host, received):
        flags = ("--server", f"http://{host}", "--label", host, "--format", "json")
        done = fishmort("estimate", "catch-curve", "-", *FLAGS, *flags, stdin=TABLE)
    (job,) = server.client.get("/v1/jobs", params={"label": host}).json()["jobs"]
    assert (done.returncode, json.loads(done.stdout)["id"], job["status"]) == (0, job["id"], "succeeded")
    assert [request.method for request in received[:3]] == ["POST"] * 3


def test_server_mode_shows_a_refusal_and_gives_up_on_an_outage(server):
    refused = fishmort("estimate", "catch-curve", "-", "--server", server.url, stdin="age\n-1\n")
    assert (refused.returncode, "Row 2" in refused.stderr) == (2, True)
    with receiver(lambda _: None) as (host, _):
        down = fishmort("estimate", "catch-curve", "-", "--server", f"http://{host}", "--retry-seconds", 0, stdin=TABLE)
    assert (down.returncode, "--idempotency-key" in down.stderr) == (1, True)


def test_fail_on_exits_with_1_and_still_shows_the_result():
    table = "species,age,count\n" + "".join(f"{name},{age},{80 >> age}\n" for name in "ab" for age in range(5))
    done = fishmort("estimate", "catch-curve", "-", "--fail-on", "serious", stdin=table)
    assert (done.returncode, "0.6931" in done.stdout, "groups_pooled" in done.stderr) == (1, True, True)
    assert "Serious warning [groups_pooled]" in done.stdout


def test_named_tables_come_by_flag(tmp_path):
    (tmp_path / "mesh.csv").write_text("length,fraction\n2,0.5\n7,1\n")
    flags = (
        "estimate",
        "larval-survey",
        EXAMPLES / "simulated_larval_survey.csv",
        "-o",
        "preset=northern-anchovy",
        "--format",
        "csv",
    )
    as_table = fishmort(*flags, "--table", f"retention={tmp_path / 'mesh.csv'}")
    assert (as_table.returncode, as_table.stdout) == (0, fishmort(*flags, "-o", "retention=[[2,0.5],[7,1]]").stdout)
