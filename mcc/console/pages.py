"""The pages and their static files. A page holds no data: its script asks the API."""

from collections.abc import Callable
from pathlib import Path

from fastapi import APIRouter, Request, Response
from fastapi.responses import HTMLResponse
from fastapi.staticfiles import StaticFiles
from jinja2 import Environment, PackageLoader

_PAGES = {
    "/login": "login",
    "/": "watch",
    "/map": "map",
    "/sites/{hex_id}": "site",
    "/search": "search",
    "/actions": "actions",
    "/register": "register",
    "/qms": "qms",
    "/reports": "reports",
    "/audit": "audit",
    "/accounts": "accounts",
}


def router() -> APIRouter:
    routes = APIRouter(include_in_schema=False)
    templates = Environment(loader=PackageLoader("mcc.console"), autoescape=True)
    files = StaticFiles(directory=Path(__file__).with_name("static"))

    for path, name in _PAGES.items():
        routes.add_api_route(path, _page(templates, name), name=name)

    @routes.get("/static/{path:path}")
    async def static(path: str, request: Request) -> Response:
        response = await files.get_response(path, request.scope)
        # Checked at each load, so that an upgrade never leaves a mix of old and new modules.
        response.headers["Cache-Control"] = "no-cache"
        return response

    return routes


def _page(templates: Environment, name: str) -> Callable[[], Response]:
    def page() -> Response:
        return HTMLResponse(templates.get_template(f"{name}.html").render(page=name))

    return page
