"""Serving the application until a signal stops it."""

import gc
import signal
import socket

import uvicorn

from app import logs
from app.api.access import is_loopback
from app.api.application import create_app
from app.api.service import Service
from app.jobs.database import StartupError
from app.settings import Settings
from app.signals import stop_signals


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, service: Service) -> None:
        super().__init__(config)
        self._service = service

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._service.begin_draining()
        await super().shutdown(sockets)


def serve(settings: Settings, host: str, port: int) -> None:
    logs.configure(settings.log_level)
    service = Service(settings)
    if not (is_loopback(host) or settings.allow_open_access or any(not key.revoked_at for key in service.keys.all())):
        raise StartupError(
            f"On {host}, anyone who can reach this machine could read and delete jobs. Create an API key first "
            "(fishmort keys create NAME), or set FISHMORT_ALLOW_OPEN_ACCESS=true."
        )
    config = uvicorn.Config(
        create_app(service), host=host, port=port, timeout_graceful_shutdown=5, log_config=None, access_log=False
    )
    # uvicorn raises the signal again once it has shut down; a clean stop should exit with 0.
    for stop in stop_signals():
        signal.signal(stop, lambda *_: None)
    gc.freeze()  # or every full collection would walk through all of SciPy
    _Server(config, service).run()
