"""Taking secrets out of text that is bound for a log or the terminal.

A secret is known by its value, if the environment holds it, or else by its shape. Child processes inherit the
environment, and so hide the same ones.
"""

import os
import re
import sys
import traceback
from collections.abc import Iterator
from functools import cache
from urllib.parse import quote, quote_plus, unquote, unquote_plus

HIDDEN = "***"

_VARIABLES = ("PGPASSWORD", "FISHMORT_WEBHOOK_SECRET", "FISHMORT_API_KEY")
_SHORTEST = 4  # hiding every "1" or "db" would ruin the log, and give the secret away by the gaps
_SHORTEST_INSIDE_WORDS = 8
_SHAPES = [  # the first group is kept
    re.compile(pattern)
    for pattern in (
        r"(://[^\s:/]*:)\S{1,500}(?=@)",
        r"""(password['"]?\s*=\s*|password['"]:\s*)(?:'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|[^\s&]+)""",
        r"(fm_[0-9a-f]{8}_)[\w-]+",
        r"(whsec_)[\w+/=-]+",
    )
]


def redacted(text: str) -> str:
    for value in _known_values():
        text = value.sub(HIDDEN, text)
    for shape in _SHAPES:
        text = shape.sub(lambda found: found[1] + HIDDEN, text)
    return text


def redact_tracebacks() -> None:
    """For an exception that nothing catches."""
    sys.excepthook = lambda *error: sys.stderr.write(redacted("".join(traceback.format_exception(*error))))


@cache
def _known_values() -> list[re.Pattern[str]]:
    spellings = {spelling for secret in _secrets() if len(secret) >= _SHORTEST for spelling in _spellings(secret)}
    return [
        re.compile(re.escape(text) if len(text) >= _SHORTEST_INSIDE_WORDS else rf"(?<!\w){re.escape(text)}(?!\w)")
        for text in sorted(spellings, key=len, reverse=True)
    ]


def _secrets() -> set[str]:
    environment = {name.upper(): value for name, value in os.environ.items()}
    url = environment.get("FISHMORT_DATABASE_URL", "")
    secrets = {environment.get(name, "").strip().removeprefix("whsec_") for name in _VARIABLES}
    for written in re.findall(r"://[^:/]*:([^@]*)@", url) + re.findall(r"[?&](?:ssl)?password=([^&]*)", url):
        secrets |= {written, unquote(written), unquote_plus(written)}
    # A password that is also the user's name, or the program's, would be given away by hiding that name.
    return secrets - {"fishmort", *re.findall(r"://([^:/@]*)[:@]", url)}


def _spellings(secret: str) -> Iterator[str]:
    """As it is, in a URL, in a connection string, and as Python shows text and bytes."""
    raw = os.fsencode(secret)
    yield from (secret, quote(raw, safe=""), quote(raw, safe=" +"), quote_plus(raw))
    yield secret.replace("\\", "\\\\").replace("'", "\\'")
    yield from (repr(secret)[1:-1], repr(raw)[2:-1])
