"""Tells who a request is from, by its cookie or token."""

from datetime import UTC, datetime, timedelta

from fastapi import Request, Response
from starlette.concurrency import run_in_threadpool

from mcc.console.context import Context
from mcc.store import StoreError
from mcc.store.accounts import Identity, Kind, digest_of

REMEMBERED = 1000


class Sessions:
    """For the console's event loop."""

    def __init__(self, context: Context) -> None:
        configuration = context.daemon.configuration
        self.life = timedelta(hours=configuration.settings.console.session_hours)
        self._context = context
        self._is_secure = configuration.settings.console.cert_file is not None
        # A browser gives one host's cookies to all its ports, where other MCCs may be.
        self._cookie = f"mcc_session_{configuration.core.name}"
        self._last_known: dict[tuple[Kind, str], Identity] = {}

    def credential(self, request: Request) -> tuple[Kind, str]:
        scheme, _, token = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() == "bearer":
            return "token", token.strip()
        return "session", request.cookies.get(self._cookie, "")

    async def identify(self, request: Request) -> Identity | None:
        """While the store is away, whoever was signed in stays so, and can be told of it."""
        kind, secret = self.credential(request)
        if not secret:
            return None
        key = (kind, digest_of(secret))
        try:
            if key in self._last_known and self._context.daemon.store_is_away():
                raise StoreError("The store is away.")
            identity = await run_in_threadpool(self._context.accounts.identify, kind, secret)
        except StoreError:
            if (known := self._last_known.get(key)) is None:
                raise
            return None if known.expires_at and known.expires_at < datetime.now(UTC) else known
        self._last_known.pop(key, None)
        if identity:
            self._last_known[key] = identity
            if len(self._last_known) > REMEMBERED:
                del self._last_known[next(iter(self._last_known))]
        return identity

    def open(self, response: Response, secret: str) -> None:
        self._set_cookie(response, secret, int(self.life.total_seconds()) + 1)

    def close(self, response: Response, secret: str) -> None:
        self._last_known.pop(("session", digest_of(secret)), None)
        self._set_cookie(response, "", 0)

    def _set_cookie(self, response: Response, value: str, seconds: int) -> None:
        response.set_cookie(
            self._cookie, value, seconds, httponly=True, samesite="lax", secure=self._is_secure
        )


def csrf_token(secret: str) -> str:
    """Derived, so that any daemon can check it. It does not give the session away."""
    return digest_of(f"csrf {secret}")
