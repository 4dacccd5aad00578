"""What the routes share."""

from typing import Annotated

from fastapi import Depends, Request
from pydantic import BaseModel, ConfigDict, StringConstraints

from mcc.console.daemon_view import DaemonView
from mcc.store import StoreReader
from mcc.store.accounts import Access, Accounts, Identity, Logbook

Why = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=1000)]
OptionalWhy = Annotated[str, StringConstraints(strip_whitespace=True, max_length=1000)]


class Body(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Context:
    def __init__(self, daemon: DaemonView) -> None:
        settings = daemon.configuration.settings
        access = Access(settings.store)
        self.daemon = daemon
        self.accounts = Accounts(access)
        self.logbook = Logbook(access)
        self.reader = StoreReader(settings.store)


async def _caller(request: Request) -> Identity:
    identity: Identity = request.state.identity
    return identity


Caller = Annotated[Identity, Depends(_caller)]


def address_of(request: Request) -> str:
    return request.client.host if request.client else "an unknown address"
