"""Looks a beacon up in the register, and imports a CSV file into it."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Form, HTTPException, Request, UploadFile
from starlette.concurrency import iterate_in_threadpool, run_in_threadpool

from mcc.beacon.hex_id import read_id
from mcc.console.commands import outcome_of
from mcc.console.context import Caller, Context, Why, address_of
from mcc.core.register.csv_rows import TableError
from mcc.core.register.entries import Entry, held, shown
from mcc.core.register.spreadsheet import Remark, Spreadsheet

PROBLEMS_LISTED = 1000


@dataclass(frozen=True, slots=True)
class Registration:
    hex_id: str
    lines: list[str]
    entries: list[Entry]


@dataclass(frozen=True, slots=True)
class Imported:
    imported: int
    problems: list[str]


def router(context: Context) -> APIRouter:
    routes = APIRouter(prefix="/api/register", tags=["register"])

    @routes.post("/import")
    async def import_file(
        file: UploadFile,
        why: Annotated[Why, Form()],
        caller: Caller,
        request: Request,
        encoding: Annotated[str | None, Form()] = None,
    ) -> Imported:
        """Bad rows are named, and the others go in. Importing a file again does no harm."""
        context.daemon.require_duty()
        try:
            sheet = await run_in_threadpool(Spreadsheet, await file.read(), encoding or None)
        except TableError as error:
            raise HTTPException(422, f"file: {error}") from None
        problems: list[str] = []
        imported = counted = unlisted = 0

        def tell(remark: Remark) -> None:
            nonlocal unlisted
            if len(problems) < PROBLEMS_LISTED:
                problems.append(str(remark))
            else:
                unlisted += 1

        # One command at a time, so that an alert never waits behind more than one.
        async for text in iterate_in_threadpool(sheet.commands(tell, by=caller.name, why=why)):
            outcome = await outcome_of(context.daemon, text, address_of(request))
            rows, counted = sheet.accepted - counted, sheet.accepted
            if outcome.refusal:
                problems.append(f"{rows} rows were refused: {outcome.refusal}")
            else:
                imported += rows
        return Imported(imported, problems + [f"and {unlisted:,} more"] * bool(unlisted))

    @routes.get("/{hex_id}")
    def look_up(hex_id: str) -> Registration:
        """`lines` are as a SIT 185 has them. 404 if nothing is held."""
        try:
            hex_id = read_id(hex_id)
        except ValueError as error:
            raise HTTPException(422, str(error)) from None
        found = held(context.reader, hex_id)
        if not (entries := [*found.own, *found.received]):
            raise HTTPException(404, f"Nothing is held on {hex_id}.")
        lines = [line for entry in entries for line in shown(entry, hex_id)]
        return Registration(hex_id, lines, entries)

    return routes
