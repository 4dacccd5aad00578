"""Every error is answered as `{"detail": text}`."""

import json
from dataclasses import dataclass

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError

from mcc.daemon.health.status import NotLeadingError
from mcc.store import StoreError, StoreUnavailableError
from mcc.store.accounts import AccountError, UnknownAccountError

_STATUSES: dict[type[Exception], int] = {
    RequestValidationError: 422,
    UnknownAccountError: 404,
    AccountError: 422,
    NotLeadingError: 503,
    StoreError: 503,
    StoreUnavailableError: 503,
    Exception: 500,
}


@dataclass(frozen=True, slots=True)
class Problem:
    detail: str


def handle_errors(app: FastAPI) -> None:
    for kind in _STATUSES:
        app.add_exception_handler(kind, _answer)


async def _answer(_request: Request, error: Exception) -> Response:
    status = next(its for kind, its in _STATUSES.items() if isinstance(error, kind))
    if isinstance(error, RequestValidationError):
        # Without the input, which may be a password.
        text = "; ".join(
            f"{'.'.join(map(str, each['loc'][1:] or each['loc']))}: {each['msg']}"
            for each in error.errors()
        )
    else:
        text = "The console failed. The log says how." if status == 500 else str(error)
    return Response(json.dumps({"detail": text}), status, media_type="application/json")
