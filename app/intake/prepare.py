"""Check a whole request, and turn it into what a job stores."""

import hashlib
import json
from dataclasses import asdict, dataclass
from typing import Any

from app import catalog
from app.catalog.entry import Entry
from app.intake.dataset import Dataset, read_dataset
from app.intake.request import JobRequest, parse_options, parse_request
from app.intake.survey import read_survey
from app.intake.upload import Tables, Upload
from app.jobs.submission import Submission
from app.problems import Problem, Refusal
from app.tables.headers import time_unit

_SECONDS_PER_ROW = 2e-5


@dataclass(frozen=True)
class Prepared:
    estimator: str
    label: str | None
    submission: bytes
    quick: bool  # expected to run in about a second or less
    callback_url: str | None
    request_sha256: str | None  # the same however a retry spaces its JSON or frames its form


def prepare(estimator: str, upload: Upload, fingerprint: bool = False) -> Prepared:
    """Raises a `Refusal` that lists what is wrong with the options and the table alike."""
    entry = catalog.find(estimator)
    fields, tables = upload.unpack()
    digest = _fingerprint(entry, fields, tables) if fingerprint else None
    request = parse_request(entry, fields)
    problems: list[Problem] = []
    try:
        options = parse_options(entry, request.options).model_dump()
    except Refusal as refusal:
        problems = refusal.problems
    try:
        dataset = read_tables(entry, request, tables)
    except Refusal as refusal:
        raise Refusal([*problems, *refusal.problems], refusal.status) from None
    del tables
    if problems := problems or _option_problems(entry, request, dataset):
        raise Refusal(problems)

    for name in dataset.columns.keys() & options.keys():
        options[name] = None
    if "time_unit" in options and request.options.get("time_unit") is None and "age" in dataset.columns:
        options["time_unit"] = time_unit(dataset.columns["age"]) or options["time_unit"]
    if "guess_plus_group" in options and request.read.plus_group is False:
        options["guess_plus_group"] = False
    submission = Submission(
        estimator=entry.id,
        table=dataset.table,
        columns=dataset.columns,
        given_columns={} if entry.takes_tow_table else request.columns,
        group_by=list(dict.fromkeys(request.group_by)),
        options=options,
        label=request.label,
        reading=dataset.reading.model_dump(),
        warnings=[asdict(caution) for caution in dataset.cautions],
        fail_on=request.fail_on,
    )
    refits = (
        1 + options["resamples"] / 10 if "haul" in dataset.columns else 200 if options.get("estimate_breaks") else 1
    )
    seconds = dataset.groups * refits * entry.seconds_per_fit + dataset.rows * _SECONDS_PER_ROW
    return Prepared(entry.id, request.label, submission.to_bytes(), seconds < 1, request.callback_url, digest)


def read_tables(entry: Entry, request: JobRequest, tables: Tables) -> Dataset:
    if entry.takes_tow_table:
        return read_survey(entry, request, tables)
    if tables["tows"] != (None, None):
        raise Refusal(Problem("unknown_field", f"{entry.id} takes no table of tows.", "Remove tows.", field="tows"))
    return read_dataset(entry, request, *tables["data"])


def _fingerprint(entry: Entry, fields: dict[str, Any], tables: Tables) -> str:
    contents = [(rows, file and hashlib.sha256(file).hexdigest()) for rows, file in tables.values()]
    return hashlib.sha256(json.dumps([entry.id, fields, contents], sort_keys=True, default=repr).encode()).hexdigest()


def _option_problems(entry: Entry, request: JobRequest, dataset: Dataset) -> list[Problem]:
    given = {name for name, value in request.options.items() if value is not None}
    problems = [
        Problem(
            "missing_option",
            f"The option {name} is required. {entry.options.model_fields[name].description}",
            f"Set options.{name}, or add a column {name} that is constant within each group.",
            option=name,
        )
        for name in entry.required_options
        if name not in given and name not in dataset.columns
    ]
    problems += [
        Problem("given_twice", f"{name} is given as an option and as a column.", "Give it once.", option=name)
        for name in sorted(given & dataset.columns.keys())
    ]
    if not dataset.columns.keys().isdisjoint(entry.columns):
        problems += [
            Problem(
                "bad_option", f"{name} stands in for a table, and there is one.", "Give one or the other.", option=name
            )
            for name in entry.summary_options
            if name in given
        ]
    return problems
