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
    callback_links: bool = False  # the callback links to the result, and does not hold it


@dataclass(frozen=True)
class Sender:
    owner: str
    key_id: str | None = None
    idempotency_keys: tuple[str, ...] = ()  # the one to store, then any other spelling that an earlier job may have
    jobs_url: str = ""  # where the sender reaches /v1/jobs
