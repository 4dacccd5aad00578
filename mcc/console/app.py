"""The web application: one router for each group of routes."""

from fastapi import FastAPI

from mcc.console import monitoring
from mcc.console.view import DaemonView


def make_app(daemon: DaemonView) -> FastAPI:
    # FastAPI's own documentation pages load scripts from the internet.
    app = FastAPI(title="mcc", openapi_url=None, docs_url=None, redoc_url=None)
    app.include_router(monitoring.router(daemon))
    return app
