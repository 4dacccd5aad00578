"""Stands before every route, so that one which is added later is closed until it is opened here."""

import secrets
from urllib.parse import urlencode

from fastapi import HTTPException, Request, Response
from fastapi.responses import JSONResponse, RedirectResponse
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from mcc.console.context import Context, address_of
from mcc.console.sessions import Sessions, csrf_token
from mcc.daemon.long_work import giving_way
from mcc.store import StoreError
from mcc.store.accounts import Role

_OPEN = ("/login", "/healthz", "/readyz", "/metrics")
_READING = ("GET", "HEAD")

_BODY_BYTES = 4_000_000
_BODY_BYTES_OF = {"/login": 8_000, "/api/register/import": 200_000_000}

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
        "form-action 'self'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
}


class Guard:
    def __init__(self, app: ASGIApp, context: Context, sessions: Sessions) -> None:
        self._app = app
        self._context = context
        self._sessions = sessions

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        path = scope["path"]
        limit, size = _BODY_BYTES_OF.get(path, _BODY_BYTES), 0

        async def receive_within_limit() -> Message:
            nonlocal size
            message = await receive()
            if (size := size + len(message.get("body", b""))) > limit:
                raise HTTPException(413, f"The request is over {limit:,} bytes.")
            return message

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_HEADERS)
                is_static = path.startswith("/static/")
                headers.setdefault("Cache-Control", "no-cache" if is_static else "no-store")
                if scope["scheme"] == "https":
                    headers["Strict-Transport-Security"] = "max-age=31536000"
            await send(message)

        with giving_way():
            try:
                answer = await self._intercept(Request(scope), path)
            except StoreError:
                answer = _refusal(503, "The store is away, so nobody can sign in.")
            await (answer or self._app)(scope, receive_within_limit, send_with_headers)

    async def _intercept(self, request: Request, path: str) -> Response | None:
        """None lets the request through."""
        is_reading = request.method in _READING
        if not is_reading and request.headers.get("sec-fetch-site") in ("cross-site", "same-site"):
            return _refusal(403, "The request came from another site.")
        if path == "/login" and request.method == "GET" and "once" in request.query_params:
            return await self._sign_in_once(request)
        if path in _OPEN or path.startswith("/static/"):
            return None
        if (identity := await self._sessions.identify(request)) is None:
            if is_reading and not _is_under(path, "/api"):
                return RedirectResponse(_login_before(request), 303)
            return _refusal(401, "Sign in, or give a token.", {"WWW-Authenticate": "Bearer"})
        kind, secret = self._sessions.credential(request)
        if kind == "session" and not is_reading:
            given = request.headers.get("x-csrf-token", "")
            if not secrets.compare_digest(given.encode(), csrf_token(secret).encode()):
                return _refusal(403, "X-CSRF-Token is missing or wrong. /api/me gives it.")
        if not identity.role.covers(needed := _role_for(path, is_reading)):
            return _refusal(403, f"This needs the role of {needed}.")
        request.state.identity = identity
        return None

    async def _sign_in_once(self, request: Request) -> Response:
        link, sessions = request.query_params["once"], self._sessions
        sign_in = self._context.accounts.sign_in_once
        secret = await run_in_threadpool(sign_in, link, sessions.life, address_of(request))
        response = RedirectResponse("/" if secret else "/login?expired=1", 303)
        if secret:
            sessions.open(response, secret)
        return response


def _role_for(path: str, is_reading: bool) -> Role:
    if _is_under(path, "/api/users"):
        return Role.ADMINISTRATOR
    return Role.VIEWER if is_reading or path == "/logout" else Role.OPERATOR


def _is_under(path: str, top: str) -> bool:
    return f"{path}/".startswith(f"{top}/")


def _refusal(status: int, text: str, headers: dict[str, str] | None = None) -> Response:
    return JSONResponse({"detail": text}, status, headers)


def _login_before(request: Request) -> str:
    """The sign-in page, which then leads on to the page that was asked for."""
    query = request.scope["query_string"].decode("latin-1")
    wanted = request.scope["path"] + (f"?{query}" if query else "")
    return "/login" if wanted == "/" else f"/login?{urlencode({'next': wanted})}"
