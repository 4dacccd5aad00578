"""`mcc register`: this MCC's beacon register."""

import json
import sys
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mcc.cli.shared.command_queue import CommandQueue, carry_out, login_name, queue_of
from mcc.cli.shared.folder import Folder
from mcc.cli.shared.options import REFUSED, Config, Encoding, Json, Overrides, Why, fail, print_json
from mcc.cli.shared.printing import say

if TYPE_CHECKING:
    from mcc.core import State
    from mcc.core.register.spreadsheet import Remark, Spreadsheet

command = typer.Typer(no_args_is_help=True, help="Import, show and remove beacon registrations.")

HexId = Annotated[str, typer.Argument(metavar="HEX_ID", help="15 or 23 digits.")]


@command.command("import")
def import_(
    folder: Folder,
    file: Annotated[Path, typer.Argument(metavar="FILE.csv", help="One row a beacon.")],
    encoding: Encoding = None,
    why: Why = "",
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Add or replace the beacons of a CSV file. Bad rows are named, and the others go in."""
    from rich.console import Console

    refused = 0

    def tell(remark: "Remark") -> None:
        nonlocal refused
        refused += remark.refused
        if as_json:
            print_json(
                {"line": remark.line, "problem" if remark.refused else "warning": remark.text}
            )
        else:
            print(f"{file}: {remark}", file=sys.stderr)

    queued = failed = False
    with queue_of(folder, config, overrides) as queue:
        sheet = read_spreadsheet(file, encoding)
        with Console(stderr=True, quiet=not sys.stderr.isatty()).status("Importing") as status:
            for outcome in queue.submit(sheet.commands(tell, by=login_name(), why=why)):
                status.update(f"Importing: {sheet.accepted:,} beacons")
                queued |= outcome is None
                if outcome and outcome.refusal:
                    failed = True
                    print(f"mcc: the daemon refused some rows: {outcome.refusal}", file=sys.stderr)
        if as_json:
            print_json({"accepted": sheet.accepted, "refused": refused, "queued": queued})
        else:
            print(f"Beacons accepted: {sheet.accepted:,}. Rows refused: {refused:,}.")
        if queued:
            queue.say_queued("The import is")
    if refused or failed:
        raise typer.Exit(REFUSED)


@command.command()
def show(
    folder: Folder,
    hex_id: HexId,
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Show what is held on a beacon, queued changes included. The status is 1 if nothing is."""
    from mcc.core.register.entries import held, shown

    hex_id = _read_id(hex_id)
    with queue_of(folder, config, overrides) as queue:
        entries = held(_with_queued(queue, hex_id), hex_id)
    if not (entries.own or entries.received):
        fail(f"nothing is held on {hex_id}", REFUSED)
    for entry in (*entries.own, *entries.received):
        if as_json:
            print_json({"hex_id": entry.hex_id, "origin": entry.origin, "lines": entry.lines})
        else:
            say(entry.hex_id)
            for line in shown(entry, hex_id):
                say(line, 4)


@command.command()
def remove(
    folder: Folder,
    hex_id: HexId,
    received: Annotated[
        bool, typer.Option("--received", help="Remove what other MCCs have sent instead.")
    ] = False,
    why: Why = "",
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Remove a beacon from the register."""
    name = "unregister-beacon"
    values = {"by": login_name(), "why": why, "hex_id": _read_id(hex_id), "received": received}
    with queue_of(folder, config, overrides) as queue:
        carry_out(queue, name, json.dumps({"command": name, **values}), as_json)


def read_spreadsheet(file: Path, encoding: str | None) -> "Spreadsheet":
    from mcc.core.register.csv_rows import TableError
    from mcc.core.register.spreadsheet import Spreadsheet

    try:
        return Spreadsheet(file.read_bytes(), encoding)
    except OSError as error:
        fail(f"{file}: {error.strerror}")
    except TableError as error:
        fail(f"{file}: {error}", REFUSED)


def _read_id(text: str) -> str:
    from mcc.beacon.hex_id import read_id

    try:
        return read_id(text)
    except ValueError as error:
        fail(error)


def _with_queued(queue: CommandQueue, hex_id: str) -> "State":
    """The store as it will be once the daemon has taken the commands that name the beacon."""
    from mcc.core import Core, Draft
    from sid_formats import decode_text

    texts = []
    for file in queue.files.waiting():
        with suppress(OSError):
            if file.is_file() and hex_id[:12].encode() in (data := file.read_bytes()):
                texts.append(decode_text(data))
    state = Draft(queue.store)
    if texts:
        core = Core(queue.settings)
        for text in texts:
            state.changes.update(core.command(text, datetime.now(UTC), state).changes)
    return state
