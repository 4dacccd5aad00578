"""`mcc search`: messages in the archive."""

import sys
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mcc.cli.shared import archived
from mcc.cli.shared.folder import Folder
from mcc.cli.shared.options import Config, Json, Overrides, fail, print_json
from mcc.cli.shared.printing import say

if TYPE_CHECKING:
    from mcc.store.archive import FoundMessage


class Format(StrEnum):
    CSV = "csv"
    GEOJSON = "geojson"


def _option(metavar: str, words: str) -> Any:
    return typer.Option(metavar=metavar, help=words)


def command(
    folder: Folder,
    hex_id: Annotated[str | None, _option("ID", "15 or 23 digits.")] = None,
    kind: Annotated[str | None, _option("TYPE", "EPIRB, ELT, PLB, ELT(DT), ...")] = None,
    vessel: Annotated[
        str | None, _option("TEXT", "MMSI, call sign, registration or aircraft address.")
    ] = None,
    country_code: Annotated[int | None, _option("MID", "The beacon's.")] = None,
    south: Annotated[float | None, _option("DEG", "The least latitude.")] = None,
    north: Annotated[float | None, _option("DEG", "The greatest latitude.")] = None,
    west: Annotated[float | None, _option("DEG", "The area runs east from here.")] = None,
    east: Annotated[float | None, _option("DEG", "The area ends here.")] = None,
    since: Annotated[str | None, _option("TIME", "UTC, such as 2025-03-10T18:00.")] = None,
    until: Annotated[str | None, _option("TIME", "The last day, or the end.")] = None,
    sender: Annotated[str | None, _option("ID", "Of a message received: MF 2.")] = None,
    destination: Annotated[str | None, _option("NAME", "Of a message sent.")] = None,
    sit: Annotated[int | None, _option("N", "The SIT.")] = None,
    number: Annotated[int | None, _option("N", "The message number.")] = None,
    direction: Annotated[str | None, _option("in|out", "Received, or sent.")] = None,
    refused: Annotated[
        bool | None, typer.Option("--refused/--accepted", help="Only these.")
    ] = None,
    limit: Annotated[int | None, _option("N", "A page: 100, and at most 1000.")] = None,
    cursor: Annotated[str | None, _option("TEXT", "Go on after an earlier page.")] = None,
    export: Annotated[
        Format | None, typer.Option("--format", help="Export all that matches.")
    ] = None,
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Find messages in the archive, newest first."""
    given = dict(locals())
    from mcc.store.archive import Search

    if export and (as_json or limit is not None):
        fail("--format exports all that matches, and takes neither --json nor --limit")
    search = archived.read_search({name: given[name] for name in Search.model_fields})
    with archived.archive_of(folder, config, overrides) as (archive, _):
        if export:
            write = archive.export_csv if export is Format.CSV else archive.export_geojson
            sys.stdout.writelines(write(search))
            return
        found = archive.search(search)
    for message in found.messages:
        if as_json:
            print_json(archived.as_json(message))
        else:
            say(_line(message))
    if found.next:
        print(f"There are more: add --cursor {found.next}", file=sys.stderr)
    elif not found.messages:
        print("No message matches.", file=sys.stderr)


def _line(its: "FoundMessage") -> str:
    party = f"to   {its.destination}" if its.direction == "out" else f"from {its.sender or '?'}"
    number = "" if its.number is None else f"{its.number:05}"
    envelope = f"{its.time:%Y-%m-%d %H:%M:%S}  SIT {its.sit or '?':<3} {party:<15} {number:5}"
    outcome = f"REFUSED: {its.refusal}" if its.refusal else its.state or its.reason
    return "  ".join(
        filter(None, (envelope, its.hex_id, its.kind, its.vessel, its.action, outcome))
    )
