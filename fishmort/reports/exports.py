"""A job document in another form. Matplotlib is imported only by the process that draws."""

import orjson

from fishmort.reports.tidy import result_csv


def export(document: bytes, kind: str, fit: int | None = None, width: int = 720) -> bytes:
    job = orjson.loads(document)
    if kind == "csv":
        return result_csv(job["result"]).encode()
    from fishmort.reports.html import report_html
    from fishmort.reports.plots import draw

    return draw(job, fit, width) if kind == "svg" else report_html(job).encode()
