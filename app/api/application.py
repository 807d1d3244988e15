"""The FastAPI application."""

from functools import cache

from fastapi import FastAPI
from fastapi.middleware.cors import CORSMiddleware
from fastapi.middleware.gzip import GZipMiddleware
from fastapi_offline import FastAPIOffline

from app.api import estimators, exports, fits, health, jobs, observe, page, submit
from app.api.access import ForeignRequestGuard
from app.api.errors import add_error_handlers
from app.api.root_path import RootPath
from app.api.service import Service
from app.api.spec import build_spec
from fishmort import __version__


def create_app(service: Service | None) -> FastAPI:
    """Without a service, the application is good only for its spec."""

    app = FastAPIOffline(
        title="fishmort",
        version=__version__,
        description="Mortality estimates from fish survey data.",
        lifespan=(lambda _: service.running()) if service else None,
        redoc_url=None,
        swagger_ui_parameters={"validatorUrl": None},
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.service = service
    for module in (submit, jobs, fits, exports, estimators, health, observe, page):
        app.include_router(module.router)
    app.mount("/web", page.files)
    add_error_handlers(app)
    app.add_middleware(GZipMiddleware, minimum_size=2**10, compresslevel=1)
    if service and service.settings.cors_origins:
        app.add_middleware(
            CORSMiddleware,
            allow_origins=service.settings.cors_origins,
            allow_methods=["GET", "POST", "DELETE"],
            allow_headers=["Authorization", "Content-Type", "Idempotency-Key", "Prefer", "X-Request-ID"],
            expose_headers=["Location", "Retry-After", "Idempotent-Replayed", "Content-Disposition", "X-Request-ID"],
        )
    if service:
        app.add_middleware(ForeignRequestGuard, service)
    app.add_middleware(observe.Observer)
    if service and service.settings.root_path:
        app.add_middleware(RootPath, service.settings.root_path)
    app.openapi = cache(lambda: build_spec(app))  # type: ignore[method-assign]
    return app
