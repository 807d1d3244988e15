"""Serving the application until a signal stops it."""

import ipaddress
import logging
import signal
import socket

import uvicorn

from app.api.application import create_app
from app.api.service import Service
from app.jobs.database import StartupError
from app.settings import Settings

log = logging.getLogger(__name__)


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, service: Service) -> None:
        super().__init__(config)
        self._service = service

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._service.begin_draining()
        await super().shutdown(sockets)


def serve(settings: Settings, host: str, port: int) -> None:
    if not is_loopback(host) and not settings.allow_open_access:
        raise StartupError(
            f"On {host}, anyone who can reach this machine could read and delete jobs. "
            "Serve on 127.0.0.1, or set FISHMORT_ALLOW_OPEN_ACCESS=true."
        )
    service = Service(settings)
    config = uvicorn.Config(create_app(service), host=host, port=port, timeout_graceful_shutdown=5)
    # uvicorn raises the signal again once it has shut down; a clean stop should exit with 0.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda *_: None)
    _Server(config, service).run()
