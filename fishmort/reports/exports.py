"""A job document in another form. Matplotlib is imported only by the process that draws."""

from typing import Any


def export(job: dict[str, Any], kind: str, width: int = 720) -> bytes:
    from fishmort.reports.html import report_html
    from fishmort.reports.plots import draw

    return draw(job, width=width) if kind == "svg" else report_html(job).encode()
