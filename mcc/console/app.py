"""The web application: one router for each group of routes, all behind the guard."""

from importlib import metadata

from fastapi import FastAPI

from mcc.console import (
    archive,
    commands,
    monitoring,
    pages,
    qms,
    regions,
    register,
    reports,
    sign_in,
    users,
    watch,
)
from mcc.console.context import Context
from mcc.console.daemon_view import DaemonView
from mcc.console.errors import Problem, handle_errors
from mcc.console.guard import Guard
from mcc.console.sessions import Sessions


def make_app(daemon: DaemonView) -> FastAPI:
    app = FastAPI(
        title="mcc",
        version=metadata.version("sarsat-mcc"),
        openapi_url="/api/openapi.json",
        # FastAPI's own documentation pages load scripts from the internet.
        docs_url=None,
        redoc_url=None,
        responses={"4XX": {"model": Problem}, "5XX": {"model": Problem}},
    )
    context = Context(daemon)
    sessions = Sessions(context)
    handle_errors(app)
    app.add_middleware(Guard, context=context, sessions=sessions)
    app.include_router(monitoring.router(daemon), include_in_schema=False)
    app.include_router(sign_in.router(context, sessions))
    app.include_router(archive.router(context))
    for group in (watch, commands, register, regions, reports, qms, users):
        app.include_router(group.router(context))
    app.include_router(pages.router())
    return app
