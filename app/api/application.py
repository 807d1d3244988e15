"""The FastAPI application."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import cache

from fastapi import FastAPI
from fastapi_offline import FastAPIOffline

from app import __version__
from app.api import estimators, health, jobs, submit
from app.api.errors import add_error_handlers
from app.api.service import Service
from app.api.spec import build_spec


def create_app(service: Service | None) -> FastAPI:
    """Without a service, the application is good only for its spec."""

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        assert service is not None
        await service.start()
        try:
            yield
        finally:
            await service.stop()

    app = FastAPIOffline(
        title="fishmort",
        version=__version__,
        description="Mortality estimates from fish survey data.",
        lifespan=lifespan,
        redoc_url=None,
        swagger_ui_parameters={"validatorUrl": None},
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.service = service
    for module in (submit, jobs, estimators, health):
        app.include_router(module.router)
    add_error_handlers(app)
    app.openapi = cache(lambda: build_spec(app))  # type: ignore[method-assign]
    return app
