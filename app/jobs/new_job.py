"""What the store is given to make a job of."""

from dataclasses import dataclass


@dataclass(frozen=True)
class NewJob:
    estimator: str
    label: str | None
    submission: bytes
    quick: bool  # expected to run in about a second or less
    callback_url: str | None
    request_sha256: str | None  # the same however a retry spaces its JSON or frames its form
