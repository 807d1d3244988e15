"""A job document in another form. Matplotlib is imported only by the process that draws."""

from typing import Any


def export(job: dict[str, Any], kind: str, width: int = 720, small: bool = False) -> bytes:
    from fishmort.reports.html import report_html
    from fishmort.reports.plots import draw

    return draw(job, width=width, small=small) if kind == "svg" else report_html(job).encode()
