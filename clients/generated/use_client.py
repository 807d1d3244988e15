"""Uses the client that openapi-python-client generated. `check` runs it beside that client and its spec."""

import importlib
import io
import json
import math
import os
import re
from pathlib import Path

from fishmort_client import AuthenticatedClient, models
from fishmort_client.api.estimators import list_estimators, preview_table
from fishmort_client.api.exports import get_plot, get_report, get_result_csv
from fishmort_client.api.jobs import delete_job, get_fits, get_job, get_request, list_jobs
from fishmort_client.api.submit_a_job import submit_catch_curve
from fishmort_client.types import File

SPEC = json.loads(Path("openapi.json").read_text(encoding="utf-8"))
OPERATIONS = [operation for path in SPEC["paths"].values() for operation in path.values()]
# A catch that falls to 1/2, 1/3 or 1/4 with each year of age has Z = log 2, log 3 or log 4.
FALLS = {"Erie": 2, "Huron": 3, "Léman": 4}
HALVING = b"age,count\n1,800\n2,400\n3,200\n4,100\n"

# A service without keys takes any token.
client = AuthenticatedClient(os.environ["FISHMORT_URL"], token="none", raise_on_unexpected_status=True)


def module_of(operation):
    tag = re.sub(r"\W", "_", operation["tags"][0].lower())
    return importlib.import_module(f"fishmort_client.api.{tag}.{operation['operationId']}")


def finished(job):
    assert isinstance(job, models.Job), job
    job = get_job.sync(job.id, client=client, prefer="wait=60")
    assert job.status == models.JobStatus.SUCCEEDED, job
    return job


def only_fit(body, **query):
    (fit,) = finished(submit_catch_curve.sync(client=client, body=body, **query)).result.fits
    return fit


def assert_falls_by(fit, factor):
    assert math.isclose(fit.estimates["Z"].value, math.log(factor), rel_tol=1e-9), fit


def halving_rows():
    return [models.CatchCurveRow(age=age, count=1600 / 2**age) for age in range(1, 5)]


def nothing_is_dropped():
    for operation in OPERATIONS:
        assert callable(module_of(operation).sync_detailed)
    assert not set(SPEC["components"]["schemas"]) - set(models.__all__)


def typed_rows_are_fitted_and_paged():
    rows = []
    for lake, factor in FALLS.items():
        for age in range(1, 6):
            rows.append(row := models.CatchCurveRow(age=age, count=10 * factor ** (6 - age)))
            row["lake"] = lake
    options = models.CatchCurveOptions(first_age=2, weighted=False)
    request = models.CatchCurveRequest(data=rows, group_by=["lake"], options=options, label="typed")
    job = finished(submit_catch_curve.sync(client=client, body=request, prefer="respond-async", idempotency_key="k"))
    assert (job.result.options["first_age"], job.result.options["weighted"]) == (2, False)
    assert submit_catch_curve.sync(client=client, body=request, idempotency_key="k").id == job.id

    pages, offset = [], 0
    while offset is not None:
        pages.append(page := get_fits.sync(job.id, client=client, offset=offset, limit=2))
        offset = page.next_offset
    assert [len(page.fits) for page in pages] == [2, 1]
    for fit in (fit for page in pages for fit in page.fits):
        assert_falls_by(fit, FALLS[fit.group["lake"]])
    assert get_fits.sync(job.id, client=client, group=["lake=Léman"]).numbers == [2]

    assert b"<svg" in get_plot.sync(job.id, client=client).payload.read()
    assert "Léman" in get_result_csv.sync(job.id, client=client)
    assert "Léman" in get_report.sync(job.id, client=client)
    assert get_request.sync(job.id, client=client).group_by == ["lake"]
    assert [each.id for each in list_jobs.sync(client=client, label="typed").jobs] == [job.id]
    assert delete_job.sync_detailed(job.id, client=client).status_code == 204
    assert get_job.sync(job.id, client=client).status == 404


def files_are_sent_bare_and_in_a_form():
    assert_falls_by(only_fit(File(io.BytesIO(HALVING)), weighted="false"), 2)
    form = models.SubmitCatchCurveFilesBody(file=File(io.BytesIO(HALVING), "catch.csv"), request='{"label": "form"}')
    assert_falls_by(only_fit(form), 2)
    assert preview_table.sync(client=client, body=File(io.BytesIO(HALVING))).columns == ["age", "count"]


def an_option_that_is_left_out_is_not_sent():
    """Or the default unit, a year, would overrule the header's."""
    rows = [models.AnyRow.from_dict({"Age (days)": row.age, "count": row.count}) for row in halving_rows()]
    fit = only_fit(models.CatchCurveRequest(data=rows, options=models.CatchCurveOptions(weighted=False)))
    assert fit.estimates["Z"].unit == "1/day", fit


def a_refusal_is_typed():
    request = models.CatchCurveRequest(data=halving_rows(), options=models.CatchCurveOptions(confidence=95))
    reply = submit_catch_curve.sync_detailed(client=client, body=request)
    assert reply.status_code == 422
    assert isinstance(reply.parsed, models.ProblemDetails)
    assert [(fault.code, fault.option) for fault in reply.parsed.errors] == [("bad_option", "confidence")]


def every_example_passes_through_its_types():
    for entry in list_estimators.sync(client=client).estimators:
        operation = SPEC["paths"][f"/v1/estimators/{entry.id}/jobs"]["post"]
        schema = operation["requestBody"]["content"]["application/json"]["schema"]
        request = getattr(models, schema["$ref"].rpartition("/")[2]).from_dict(entry.example.to_dict())
        assert request.to_dict() == entry.example.to_dict(), entry.id
        assert finished(module_of(operation).sync(client=client, body=request)).result.fits


if __name__ == "__main__":
    nothing_is_dropped()
    typed_rows_are_fitted_and_paged()
    files_are_sent_bare_and_in_a_form()
    an_option_that_is_left_out_is_not_sent()
    a_refusal_is_typed()
    every_example_passes_through_its_types()
    print(f"Python: {len(OPERATIONS)} operations and {len(SPEC['components']['schemas'])} schemas; the jobs ran")
