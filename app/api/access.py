"""Who may call: API keys, and the checks that stand in for them while there are none."""

import ipaddress
import re
from typing import Annotated

from fastapi import Depends, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Receive, Scope, Send

from app.api.errors import problem_response
from app.api.service import Service, TheService
from app.jobs.database import UNAVAILABLE
from fishmort.problems import Problem, Refusal, quote

_BEARER = HTTPBearer(auto_error=False, description="A key from `fishmort keys create`, once any key exists.")
_PROXY_HEADERS = ("forwarded", "x-forwarded-", "x-original-", "x-real-ip", "via", "true-client-ip", "cf-connecting-ip")
_HEALTH_ROUTES = ("/healthz", "/readyz")


async def _owner(
    request: Request, service: TheService, bearer: Annotated[HTTPAuthorizationCredentials | None, Depends(_BEARER)]
) -> str:
    caller = await service.look_up(service.keys.caller_with, bearer.credentials if bearer else None)
    if caller is None:
        message = "The API key is unknown, or was revoked." if bearer else "This service needs an API key."
        raise Refusal(Problem("unauthorized", message, "Send the header Authorization: Bearer KEY."), 401)
    request.scope["key_id"] = caller.key_id  # for the log, and a callback's signature
    return caller.owner


Owner = Annotated[str, Depends(_owner)]


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _sign_of_a_proxy(scope: Scope, headers: Headers) -> str | None:
    """A proxy that speaks HTTP/1.1, rewrites Host and adds no header leaves none."""
    for name in headers:
        if name.startswith(_PROXY_HEADERS):
            return f"has the header {quote(name)}"
    # This is all that gives away nginx's bare proxy_pass. Simple health checks speak it too.
    if scope["http_version"] == "1.0" and scope["path"].removeprefix(scope.get("root_path", "")) not in _HEALTH_ROUTES:
        return "uses HTTP/1.0"
    return None


class ForeignRequestGuard:
    """Without keys, a web page in the user's browser could otherwise call the service, or rebind a name to it,
    and a proxy on this machine would open it to the network."""

    def __init__(self, app: ASGIApp, service: Service) -> None:
        self._app, self._service = app, service

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        problem = self._foreign(scope) if scope["type"] == "http" else None
        if problem and not await self._keys_in_use():
            await problem_response(Refusal(problem, 403))(scope, receive, send)
        else:
            await self._app(scope, receive, send)

    def _foreign(self, scope: Scope) -> Problem | None:
        settings, headers = self._service.settings, Headers(scope=scope)
        host, origin = headers.get("host", "localhost").lower(), headers.get("origin", "").lower()
        if not settings.allow_open_access and not is_loopback(re.sub(r":[0-9]*$", "", host)):
            mend = "Call it as localhost, or have the operator create API keys."
            return Problem("foreign_host", f"The service does not answer to the name {quote(host)}.", mend)
        if not settings.allow_open_access and (sign := _sign_of_a_proxy(scope, headers)):
            message = f"The request {sign}, so it seems to come through a proxy, and the service has no API keys."
            mend = "Have the operator create a key (fishmort keys create NAME), or set FISHMORT_ALLOW_OPEN_ACCESS=true."
            return Problem("forwarded_request", message, mend)
        if origin and {origin, "*"}.isdisjoint([f"http://{host}", f"https://{host}", *settings.cors_origins]):
            mend = "Have the operator add it to FISHMORT_CORS_ORIGINS."
            return Problem("foreign_origin", f"Pages from {quote(origin)} may not call the service.", mend)
        return None

    async def _keys_in_use(self) -> bool:
        try:
            return await self._service.look_up(self._service.keys.in_use)
        except UNAVAILABLE:  # nothing can be read or changed now, and the route will say so with a 503
            return self._service.keys_at_start
