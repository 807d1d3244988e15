"""fishmort and R on the same data in one run, with one thread each: python -m bench.against_r

On Debian: apt-get install r-cran-lme4 r-cran-mass r-cran-glmmtmb r-cran-plumber wrk
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from statistics import median

import httpx
import numpy as np

import estimators as est
from bench.common import rows_of, serving, show, timed
from tests import realistic
from tests.processes import eventually, free_port

HERE = Path(__file__).parent
RNG = np.random.default_rng(1)
AGES = np.arange(1, 13)
AS_IN_R = {"first_age": 1, "check_end": False}  # the end is still judged, but the table is not truncated


def twelve_ages():
    """With fish at the oldest age, so that both sides fit exactly twelve."""
    return {"age": AGES, "count": 1 + RNG.poisson(400 * np.exp(-0.4 * AGES + RNG.normal(0, 0.5, 12)))}


def tows(sizes):
    size, tow = np.tile(sizes, 60), np.repeat(np.arange(60), len(sizes))
    weight = RNG.lognormal(0, 0.3, size.size).round(3)
    mean = 1800 * np.exp(-0.47 * size) * weight * RNG.gamma(0.5, 2, 60)[tow] * RNG.gamma(4, 0.25, size.size)
    return {"size": size, "count": RNG.poisson(mean), "weight": weight, "tow": tow}


def in_r(model, table, repeats):
    with tempfile.NamedTemporaryFile("w", suffix=".csv") as file:
        np.savetxt(file, np.column_stack(list(table.values())), "%.10g", ",", header=",".join(table), comments="")
        file.flush()
        done = subprocess.run(
            ["Rscript", HERE / "fits.R", model, file.name, str(repeats)], capture_output=True, check=True
        )
    found = json.loads(done.stdout)
    return median(found["seconds"]), np.array(found["answer"])


def row(work, against, theirs, ours, target, answers):
    """`answers` are R's and ours. R's optimisers stop at about three digits."""
    gap = np.abs(answers[1] / answers[0] - 1).max()
    assert gap < 0.005, f"{work}: the answers differ by {gap:.1%}"
    ratio = theirs / ours
    return [
        work,
        against,
        f"{1000 * theirs:,.1f} ms",
        f"{1000 * ours:,.2f} ms",
        f"{ratio:.1f}",
        f"{target}{'' if ratio > target else ', missed'}",
        f"{gap:.0e}",
    ]


def fits():
    one_size = {name: values for name, values in tows([5.0]).items() if name in ("count", "weight")}
    for name, work, against, table, estimate, options, target in (
        ("poisson-glmm", "12 ages", "glmer", twelve_ages(), "Z", AS_IN_R, 15),
        ("nbw-mortality", "60 tows by 10 sizes", "glmmTMB", tows(np.linspace(3, 12, 10)), "theta2", {}, 40),
        ("nbw", "60 tows", "glm.nb", one_size, "m", {}, 5),
    ):
        function = getattr(est, name.replace("-", "_"))
        theirs, answer = in_r(name, table, 200 if name == "nbw" else 30)
        ours, fit = timed(lambda: function(**table, **options), 300)  # noqa: B023
        yield row(f"`{name}`, {work}", against, theirs, ours, target, (answer, fit.estimates[estimate].value))


def year_class_curves():
    """Its answer is meant to differ from the mixed model's, so only the times are compared."""
    one_year, ten_years = twelve_ages(), realistic.survey(RNG, years=10)
    glmer, _ = in_r("poisson-glmm", one_year, 30)
    mixed, _ = timed(lambda: est.poisson_glmm(**one_year, **AS_IN_R), 300)
    for work, table, most in (("one year, 12 ages", one_year, 5), ("ten years", ten_years, 50)):
        ours, _ = timed(lambda: est.year_class_curve(**table), 100)  # noqa: B023
        target = f"{most}{'' if ours <= most * mixed else ', missed'}"
        yield [work, f"{1000 * ours:.1f} ms", f"{ours / mixed:.1f}", target, f"{ours / glmer:.2f}"]


def thousand_groups(server):
    table = {
        "stock": np.repeat(np.arange(1000), 12),
        "age": np.tile(AGES, 1000),
        "count": np.concatenate([twelve_ages()["count"] for _ in range(1000)]),
    }
    theirs, answers = in_r("groups", table, 1)
    body = json.dumps({"data": rows_of(table), "group_by": ["stock"], "options": AS_IN_R})
    headers = {"Content-Type": "application/json", "Prefer": "wait=60"}
    ours, reply = timed(
        lambda: server.client.post("/v1/estimators/poisson-glmm/jobs", content=body, headers=headers), 9
    )
    values = np.array([fit["estimates"]["Z"]["value"] for fit in reply.json()["result"]["fits"]])
    return row(
        "`poisson-glmm`, 1,000 groups in one job over HTTP", "a glmer loop", theirs, ours, 100, (answers, values)
    )


def load(url, body, connections, *flags):
    """Requests a second, and the median latency, over three seconds on loopback."""
    command = ["wrk", "-t1", f"-c{connections}", "-d3s", "-s", HERE / "post.lua", *flags, url]
    done = subprocess.run(command, env={**os.environ, "BODY": body}, capture_output=True, text=True, check=True)
    rate, latency, failures = map(float, done.stdout.split()[-3:])
    assert not failures, done.stdout
    return rate, latency


def over_http(server):
    request, port = {"data": rows_of(twelve_ages())}, free_port()
    r_url, url, body = f"http://127.0.0.1:{port}/", f"{server.url}/v1/estimators/catch-curve/jobs", json.dumps(request)

    def r_answer():
        with suppress(httpx.TransportError):
            return httpx.post(r_url, json=request, trust_env=False).json()["Z"]

    with subprocess.Popen(["Rscript", HERE / "plumber.R", str(port)]) as plumber:
        try:
            answers = (
                eventually(r_answer),
                server.submit("catch-curve", request).json()["result"]["fits"][0]["estimates"]["Z"]["value"],
            )
            for connections, target in ((1, 1), (8, 2)):
                # The two take turns, so that a busy moment on the machine falls on both.
                turns = [
                    (
                        load(r_url, body, connections, "-H", "Connection: close"),
                        load(url, body, connections),
                        time.sleep(0.2),
                    )
                    for _ in range(5)
                ]
                (r_rate, r_latency), (rate, latency) = np.median([turn[:2] for turn in turns], axis=0)
                times = (r_latency, latency) if connections == 1 else (1 / r_rate, 1 / rate)
                work = (
                    "median latency" if connections == 1 else f"time per request ({r_rate:.0f} and {rate:.0f} a second)"
                )
                yield row(
                    f"`catch-curve` over HTTP, stored durably, {connections} at a time: {work}",
                    "plumber",
                    *times,
                    target,
                    answers,
                )
        finally:
            plumber.kill()


def main():
    if not (shutil.which("Rscript") and shutil.which("wrk")):
        sys.exit(__doc__)
    rows = list(fits())
    with serving() as server:
        rows += [thousand_groups(server), *over_http(server)]
    show(["Work", "Against", "R", "fishmort", "Times faster", "Target", "Answers differ by"], rows)
    show(["`year-class-curve`", "Time", "Times `poisson-glmm`'s", "Target", "Times glmer's"], list(year_class_curves()))


if __name__ == "__main__":
    main()
