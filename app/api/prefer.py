"""The Prefer header (RFC 7240): how long a caller will wait for a job."""

import re
from typing import Annotated

from fastapi import Header

LONGEST_WAIT = 60

Prefer = Annotated[
    list[str] | None,
    Header(description=f"wait=N waits up to N seconds (at most {LONGEST_WAIT}); respond-async alone does not wait."),
]


def seconds_to_wait(headers: list[str] | None, default: float) -> float:
    """A preference that is not understood is ignored, and of two alike the first counts, as the RFC says."""
    preferences: dict[str, str] = {}
    for item in re.findall(r'(?:"[^"]*"|[^,])+', ",".join(headers or [])):
        name, _, value = item.split(";")[0].partition("=")
        preferences.setdefault(name.strip().lower(), value.strip().strip('"'))
    if re.fullmatch(r"[0-9]+(\.[0-9]+)?", wait := preferences.get("wait", "")):
        return min(float(wait), LONGEST_WAIT)
    return 0 if "respond-async" in preferences else default
