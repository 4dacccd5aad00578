"""`/login`, `/logout` and `/api/me`."""

import asyncio
from dataclasses import dataclass

from fastapi import APIRouter, HTTPException, Request, Response
from pydantic import Field
from starlette.concurrency import run_in_threadpool

from mcc.console.context import Body, Caller, Context, address_of
from mcc.console.password_attempts import Attempts
from mcc.console.sessions import Sessions, csrf_token
from mcc.store import StoreError
from mcc.store.accounts import LONGEST_PASSWORD, Role


class SignIn(Body):
    name: str = Field(max_length=64)
    password: str = Field(max_length=LONGEST_PASSWORD)


@dataclass(frozen=True, slots=True)
class Me:
    name: str
    role: Role
    csrf_token: str


def router(context: Context, sessions: Sessions) -> APIRouter:
    routes, accounts, attempts = APIRouter(tags=["sign-in"]), context.accounts, Attempts()
    # One hash at a time bounds the memory and the processor that strangers can use.
    hashing = asyncio.Lock()

    @routes.post("/login")
    async def sign_in(given: SignIn, request: Request, response: Response) -> Me:
        """Sets the session's cookie."""
        name, address = given.name.strip().lower(), address_of(request)
        if seconds := attempts.begin(name, address):
            text = f"Too many failed attempts. Try again in {seconds} seconds."
            raise HTTPException(429, text, {"Retry-After": str(seconds)})
        try:
            async with hashing:
                secret = await run_in_threadpool(
                    accounts.sign_in, name, given.password, sessions.life, address
                )
            identity = await run_in_threadpool(accounts.identify, "session", secret or "")
        except StoreError:
            attempts.take_back(name, address)
            raise HTTPException(503, "The store is away, so nobody can sign in.") from None
        if not (secret and identity):
            raise HTTPException(401, "The name or the password is wrong.")
        attempts.take_back(name, address)
        sessions.open(response, secret)
        return Me(identity.name, identity.role, csrf_token(secret))

    @routes.post("/logout")
    async def sign_out(caller: Caller, request: Request, response: Response) -> dict[str, str]:
        _, secret = sessions.credential(request)
        await run_in_threadpool(accounts.sign_out, secret, caller.name)
        sessions.close(response, secret)
        return {}

    @routes.get("/api/me")
    async def me(caller: Caller, request: Request) -> Me:
        return Me(caller.name, caller.role, csrf_token(sessions.credential(request)[1]))

    return routes
