"""`/healthz`, `/readyz` and `/metrics`."""

from fastapi import APIRouter, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import CollectorRegistry, ProcessCollector, generate_latest

from mcc.console.daemon_view import DaemonView
from mcc.console.metrics import DaemonCollector

# The version of the text format that every Prometheus reads.
_METRICS_TYPE = "text/plain; version=0.0.4; charset=utf-8"


def router(daemon: DaemonView) -> APIRouter:
    routes = APIRouter()
    registry = CollectorRegistry()
    registry.register(DaemonCollector(daemon))
    ProcessCollector(registry=registry)

    @routes.api_route("/healthz", methods=["GET", "HEAD"])
    async def health() -> Response:
        return _verdict(daemon.why_unhealthy())

    @routes.api_route("/readyz", methods=["GET", "HEAD"])
    async def readiness() -> Response:
        return _verdict(daemon.why_not_ready())

    @routes.get("/metrics")
    def metrics() -> Response:
        return Response(generate_latest(registry), media_type=_METRICS_TYPE)

    return routes


def _verdict(problem: str | None) -> Response:
    return PlainTextResponse(f"{problem or 'ok'}\n", 503 if problem else 200)
