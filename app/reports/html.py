"""A job as one printable HTML file."""

import json
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from app import catalog
from app.reports.notices import notices_of
from app.reports.plots import draw
from app.reports.plots.style import group_name
from app.reports.terminal import level_of, number
from estimators.numerics.dispersion import p_in_words

_MOST_GROUPS = 500
_TEMPLATES = Environment(loader=PackageLoader("app.reports", "."), autoescape=True, undefined=StrictUndefined)
_TEMPLATES.filters |= {"number": number, "group": group_name, "p": p_in_words}


def report_html(job: dict[str, Any]) -> str:
    entry, result = catalog.find(job["estimator"]), job["result"]
    fits = result["fits"][:_MOST_GROUPS]
    settings = {
        name: value if isinstance(value, str) else json.dumps(value)
        for name, value in result["options"].items()
        if value not in (None, [])
    }
    if "haul" not in result["reading"]["columns"] and "resamples" in settings:
        del settings["resamples"], settings["seed"]
    return _TEMPLATES.get_template("report.html").render(
        job=job,
        entry=entry,
        result=result,
        fits=fits,
        notices=notices_of(fits),
        settings=settings,
        level=level_of(result["options"]),
        intervals=sorted({fit["diagnostics"]["interval_method"] for fit in fits if not fit["error"]}),
        plot=draw(job).decode(),
    )
