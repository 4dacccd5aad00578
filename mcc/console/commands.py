"""The operator's commands, carried out or previewed."""

import asyncio
import inspect
import json
from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import APIRouter, HTTPException, Request, Response
from pydantic import BaseModel, ConfigDict, Field

from mcc.console.context import Caller, Context, OptionalWhy, Why, address_of
from mcc.console.daemon_view import DaemonView
from mcc.console.errors import Problem
from mcc.core import Alarm, Decision, Outcome, Purpose
from mcc.core.commands.registry import COMMANDS
from mcc.settings.field_docs import field_docs

PATIENCE_SECONDS = 30
_NOT_FIELDS = ("command", "by", "why")


class Draft(BaseModel):
    """With the command's own fields, which `GET /api/commands` lists."""

    model_config = ConfigDict(extra="allow")
    why: OptionalWhy = ""


class Order(Draft):
    """With the command's own fields, which `GET /api/commands` lists."""

    why: Why


@dataclass(frozen=True, slots=True)
class SentMessage:
    to: str
    sit: int
    number: int
    purpose: Purpose
    text: str


@dataclass(frozen=True, slots=True)
class CommandDecision:
    reason: str
    warnings: tuple[str, ...]
    hex_id: str | None
    action: str | None
    sent: list[SentMessage]


class Result(BaseModel):
    refused: bool
    refusal: str | None
    detail: Annotated[str | None, Field(description="The refusal, where every error has it.")]
    decisions: list[CommandDecision]
    alarms: tuple[Alarm, ...]


class Described(BaseModel):
    name: str
    description: str
    fields: dict[str, Any] = Field(serialization_alias="schema")


def router(context: Context) -> APIRouter:
    routes = APIRouter(prefix="/api/commands", tags=["commands"])
    refusals: dict[int | str, dict[str, Any]] = {422: {"model": Result | Problem}}

    @routes.get("")
    def commands() -> list[Described]:
        """Each with the JSON Schema of its own fields."""
        return [_described(name) for name in sorted(COMMANDS)]

    @routes.post("/{name}", responses=refusals)
    async def carry_out(
        name: str, given: Order, caller: Caller, request: Request, response: Response
    ) -> Result:
        """Answers once the whole effect is on disk."""
        text = _text(name, given, caller.name)
        return _result(await outcome_of(context.daemon, text, address_of(request)), response)

    @routes.post("/{name}/preview", responses=refusals)
    async def preview(name: str, given: Draft, caller: Caller, response: Response) -> Result:
        """What the command would do now. Nothing is sent, kept or numbered."""
        text = _text(name, given, caller.name)
        return _result(await outcome_of(context.daemon, text, "", preview=True), response)

    return routes


async def outcome_of(
    daemon: DaemonView, text: str, origin: str, *, preview: bool = False
) -> Outcome:
    try:
        async with asyncio.timeout(PATIENCE_SECONDS):
            return await asyncio.wrap_future(daemon.command(text, origin, preview=preview))
    except TimeoutError:
        advice = "The command may yet take effect: look in the audit trail before repeating it."
        raise HTTPException(504, f"The daemon has not answered. {advice}") from None


def _text(name: str, given: Draft, by: str) -> str:
    if name not in COMMANDS:
        raise HTTPException(404, f"There is no such command. There are {', '.join(COMMANDS)}.")
    # The path and the credentials have the last word, whatever the body says.
    return json.dumps({**(given.model_extra or {}), "command": name, "by": by, "why": given.why})


def _described(name: str) -> Described:
    schema = COMMANDS[name].model_json_schema()
    for key, text in field_docs(COMMANDS[name]).items():
        schema["properties"][key]["description"] = text
    for key in _NOT_FIELDS:
        schema["properties"].pop(key, None)
    return Described(name=name, description=inspect.getdoc(COMMANDS[name]) or "", fields=schema)


def _result(outcome: Outcome, response: Response) -> Result:
    if outcome.refusal is not None:
        response.status_code = 422
    return Result(
        refused=outcome.refusal is not None,
        refusal=outcome.refusal,
        detail=outcome.refusal,
        decisions=[_decision(each) for each in outcome.decisions],
        alarms=outcome.alarms,
    )


def _decision(made: Decision) -> CommandDecision:
    sent = [SentMessage(its.to, its.sit, its.number, its.purpose, its.text) for its in made.sent]
    return CommandDecision(made.reason, made.warnings, made.hex_id, made.action, sent)
