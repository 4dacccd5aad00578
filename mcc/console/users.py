"""Accounts and API tokens, for an administrator."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Annotated

from fastapi import APIRouter, HTTPException, Query
from pydantic import Field

from mcc.console.context import Body, Caller, Context, OptionalWhy
from mcc.store.accounts import Account, Actor, Identity, Role

WhyAsked = Annotated[OptionalWhy, Query()]


class NewAccount(Body):
    name: str
    role: Role
    password: str
    why: OptionalWhy = ""


class AccountChange(Body):
    role: Role | None = None
    password: str | None = None
    why: OptionalWhy = ""


class NewToken(Body):
    label: str = Field(default="", max_length=200)
    days: float | None = Field(default=None, gt=0, le=36500)
    why: OptionalWhy = ""


@dataclass(frozen=True, slots=True)
class IssuedToken:
    id: str
    token: str


def router(context: Context) -> APIRouter:
    routes, accounts = APIRouter(prefix="/api/users", tags=["users"]), context.accounts

    def acting(caller: Identity, why: str) -> Actor:
        context.daemon.require_duty()
        return Actor(caller.name, why)

    @routes.get("")
    def users() -> list[Account]:
        return accounts.listed()

    @routes.post("", status_code=201)
    def add(given: NewAccount, caller: Caller) -> list[Account]:
        accounts.add(given.name, given.role, given.password, acting(caller, given.why))
        return users()

    @routes.patch("/{name}")
    def change(name: str, given: AccountChange, caller: Caller) -> list[Account]:
        """A new password ends the account's sessions."""
        if given.role not in (None, Role.ADMINISTRATOR):
            _refuse_own(name, caller)
        accounts.change(name, acting(caller, given.why), role=given.role, password=given.password)
        return users()

    @routes.delete("/{name}")
    def remove(name: str, caller: Caller, why: WhyAsked = "") -> list[Account]:
        _refuse_own(name, caller)
        accounts.remove(name, acting(caller, why))
        return users()

    @routes.post("/{name}/tokens", status_code=201)
    def add_token(name: str, given: NewToken, caller: Caller) -> IssuedToken:
        """It has the account's role, and is shown only this once."""
        life = timedelta(days=given.days) if given.days else None
        return IssuedToken(*accounts.new_token(name, given.label, life, acting(caller, given.why)))

    @routes.delete("/{name}/tokens/{token_id}")
    def revoke_token(name: str, token_id: str, caller: Caller, why: WhyAsked = "") -> list[Account]:
        accounts.revoke_token(name, token_id, acting(caller, why))
        return users()

    return routes


def _refuse_own(name: str, caller: Identity) -> None:
    """So that an administrator is always left."""
    if name == caller.name:
        raise HTTPException(422, "Only another administrator can remove or demote your account.")
