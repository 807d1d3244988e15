"""The Prefer header (RFC 7240): how long a caller will wait for a job."""

import re
from typing import Annotated

from fastapi import Depends, Header, Request

LONGEST_WAIT = 60

_MEANING = f"wait=N waits up to N seconds (at most {LONGEST_WAIT}); respond-async alone does not wait."


async def _every_line(
    request: Request, prefer: Annotated[str | None, Header(description=_MEANING)] = None
) -> list[str]:
    """The spec says one string, which is what client generators can send. The header may still be repeated."""
    return request.headers.getlist("prefer")


Prefer = Annotated[list[str], Depends(_every_line)]


def seconds_to_wait(headers: list[str] | None, default: float) -> float:
    """A preference that is not understood is ignored, and of two alike the first counts, as the RFC says."""
    preferences: dict[str, str] = {}
    for item in re.findall(r'(?:"[^"]*"|[^,])+', ",".join(headers or [])):
        name, _, value = item.split(";")[0].partition("=")
        preferences.setdefault(name.strip().lower(), value.strip().strip('"'))
    if re.fullmatch(r"[0-9]+(\.[0-9]+)?", wait := preferences.get("wait", "")):
        return min(float(wait), LONGEST_WAIT)
    return 0 if "respond-async" in preferences else default
