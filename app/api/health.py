"""Liveness and readiness."""

from fastapi import APIRouter

from app.api.documents import Health
from app.api.errors import documented
from app.api.service import TheService
from fishmort.problems import Problem, Refusal

router = APIRouter(tags=["Health"])


@router.head("/healthz", include_in_schema=False)
@router.get("/healthz", summary="Whether the process is alive")
async def get_liveness() -> Health:
    return Health()


@router.head("/readyz", include_in_schema=False)
@router.get("/readyz", summary="Whether it can take jobs", responses=documented(503))
def get_readiness(service: TheService) -> Health:
    if service.draining:
        raise Refusal(Problem("not_ready", "The service is stopping.", "Try again shortly."), 503)
    service.store.probe()
    return Health()
