"""A log line, an id and metrics for every request."""

import logging
import re
import time
import uuid
from collections.abc import Iterator

from fastapi import APIRouter, Response
from prometheus_client import CONTENT_TYPE_LATEST, REGISTRY, CollectorRegistry, Counter, Histogram, generate_latest
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app import logs
from app.api.service import TheService
from app.jobs.database import UNAVAILABLE
from app.jobs.store import Store

_REQUESTS = Counter("fishmort_requests", "HTTP requests.", ["method", "route", "status"])
_SECONDS = Histogram("fishmort_request_seconds", "Time to answer, with any wait for the job.", ["method", "route"])

log = logging.getLogger(__name__)
router = APIRouter(tags=["Health"])


class Observer:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        given = Headers(scope=scope).get("x-request-id", "")
        request_id = given if re.fullmatch(r"[A-Za-z0-9._-]{1,100}", given) else uuid.uuid4().hex
        logs.request_id.set(request_id)
        began, status = time.perf_counter(), 500

        async def send_with_id(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                added = [(b"x-request-id", request_id.encode()), (b"x-content-type-options", b"nosniff")]
                message["headers"] = [*message["headers"], *added]
            await send(message)

        try:
            await self._app(scope, receive, send_with_id)
        finally:
            seconds, method = time.perf_counter() - began, scope["method"]
            route = getattr(scope.get("route"), "path", "other")
            _REQUESTS.labels(method, route, status).inc()
            _SECONDS.labels(method, route).observe(seconds)
            job_id = scope.get("job_id") or scope.get("path_params", {}).get("job_id")
            fields = {"method": method, "path": scope["path"], "status": status, "seconds": round(seconds, 4)}
            log.info("Request", extra={**fields, "key_id": scope.get("key_id"), "job_id": job_id})


class _StoreCollector(Collector):
    def __init__(self, store: Store) -> None:
        self._store = store

    def collect(self) -> Iterator[GaugeMetricFamily]:
        try:
            by_status, oldest = self._store.census()
        except UNAVAILABLE:
            by_status, oldest = {}, None
        yield GaugeMetricFamily("fishmort_database_up", "Whether the database answers.", bool(by_status))
        jobs = GaugeMetricFamily("fishmort_jobs", "Stored jobs.", labels=["status"])
        for status, count in by_status.items():
            jobs.add_metric([status], count)
        yield jobs
        if by_status:  # a 0 would say that nothing is waiting, which nobody knows while the database is down
            waited = time.time() - oldest.timestamp() if oldest else 0
            yield GaugeMetricFamily("fishmort_oldest_queued_seconds", "The age of the oldest queued job.", waited)


@router.get(
    "/metrics",
    summary="Prometheus metrics",
    response_class=Response,
    responses={200: {"content": {"text/plain": {"schema": {"type": "string"}}}}},
)
def get_metrics(service: TheService) -> Response:
    stored = CollectorRegistry()
    stored.register(_StoreCollector(service.store))
    return Response(generate_latest(REGISTRY) + generate_latest(stored), media_type=CONTENT_TYPE_LATEST)
