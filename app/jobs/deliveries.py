"""One delivery of a callback: its Standard Webhooks signature, and why it failed."""

import base64
import hmac
import socket
import ssl
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from email.utils import parsedate_to_datetime

import httpx

_LONGEST_RETRY_AFTER = 24 * 3600


@dataclass(frozen=True)
class Fault:
    reason: str
    final: bool = False
    retry_after: float = 0


def signed_headers(message_id: str, body: Iterable[bytes], secrets: Sequence[str]) -> dict[str, str]:
    """With a signature for each secret. The body may be too large to hold, so it is signed as it passes."""
    now, size = str(int(time.time())), 0
    keys = [base64.b64decode(secret.removeprefix("whsec_") + "==") for secret in secrets]
    digests = [hmac.new(key, f"{message_id}.{now}.".encode(), "sha256") for key in keys]
    for part in body:
        size += len(part)
        for digest in digests:
            digest.update(part)
    return {
        "Content-Type": "application/json",
        "Content-Length": str(size),
        "webhook-id": message_id,
        "webhook-timestamp": now,
        "webhook-signature": " ".join(f"v1,{base64.b64encode(digest.digest()).decode()}" for digest in digests),
    }


def fault_in(reply: httpx.Response) -> Fault | None:
    if reply.is_success:
        return None
    status = f"HTTP {reply.status_code}"
    if reply.status_code == httpx.codes.GONE:
        return Fault(f"{status}: the receiver says that the address is gone, so it is not tried again.", final=True)
    if reply.is_redirect:
        status += ": redirects are not followed. Give the final address as callback_url."
    if reply.status_code == httpx.codes.REQUEST_ENTITY_TOO_LARGE:
        status += ": the job is too large for the receiver. Set callback_payload to link."
    return Fault(status, retry_after=min(_seconds_asked(reply.headers.get("retry-after", "")), _LONGEST_RETRY_AFTER))


def _seconds_asked(retry_after: str) -> float:
    """It is a number of seconds, or a date."""
    if retry_after.isascii() and retry_after.isdecimal():
        return float(retry_after)
    with suppress(ValueError, OverflowError):
        return parsedate_to_datetime(retry_after).timestamp() - time.time()
    return 0


def fault_from(error: BaseException) -> Fault:
    """In words, from the deepest cause that tells something. No part of the URL is in it, since that may be secret."""
    causes = [error]
    while (cause := causes[-1].__cause__ or causes[-1].__context__) and cause not in causes:
        causes += [cause, *getattr(cause, "exceptions", ())]
    for cause in causes:
        if isinstance(cause, ssl.SSLCertVerificationError):
            mend = "If the receiver has a lab's own CA, set FISHMORT_WEBHOOK_CA_FILE."
            return Fault(f"The receiver's certificate is not trusted: {cause.verify_message.rstrip('.')}. {mend}")
        if isinstance(cause, socket.gaierror):
            return Fault("The receiver's host name was not found.")
        if isinstance(cause, ConnectionRefusedError):
            return Fault("The connection was refused: nothing listens at that host and port.")
    if isinstance(error, httpx.TimeoutException | TimeoutError):
        return Fault("The receiver did not answer in time.")
    if isinstance(error, httpx.HTTPError | ssl.SSLError):
        told = next((str(cause) for cause in reversed(causes) if str(cause)), "the connection was lost")
        return Fault(f"{type(error).__name__}: {told}")
    return Fault(str(error))
