"""`mcc backup`: one MCC stands in for another."""

import json
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from mcc.cli.shared.command_queue import carry_out, login_name, queue_of
from mcc.cli.shared.folder import Folder
from mcc.cli.shared.options import Config, Json, Overrides, Why, print_json

command = typer.Typer(
    no_args_is_help=True, help="Assume or release another MCC's duties (C/S A.001 3.7)."
)


class Share(StrEnum):
    ALL = "all"
    AREA = "area"
    NODAL = "nodal"


Mcc = Annotated[str, typer.Argument(metavar="MCC", help="The MCC that is, or was, out of service.")]
By = Annotated[str, typer.Option("--by", metavar="MCC", help="The MCC that stands in for it.")]
Duties = Annotated[Share, typer.Option(help="Where two MCCs share a nodal MCC's work.")]


@command.command()
def assume(
    folder: Folder,
    mcc: Mcc,
    duties: Duties = Share.ALL,
    why: Why = "",
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Take over an MCC's SPOCs and nodal role, and announce it."""
    _give(folder, config, overrides, as_json, "start-backup", mcc=mcc, duties=duties, why=why)


@command.command()
def record(
    folder: Folder,
    mcc: Mcc,
    by: By,
    duties: Duties = Share.ALL,
    why: Why = "",
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Record that a third MCC has taken over, and route to it."""
    fields = {"mcc": mcc, "backup": by, "duties": duties, "why": why}
    _give(folder, config, overrides, as_json, "start-backup", **fields)


@command.command()
def release(
    folder: Folder,
    mcc: Mcc,
    why: Why = "",
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """End a backup that was assumed or recorded."""
    _give(folder, config, overrides, as_json, "end-backup", mcc=mcc, why=why)


@command.command()
def status(
    folder: Folder, as_json: Json = False, config: Config = None, overrides: Overrides = None
) -> None:
    """Show who stands in for whom."""
    from mcc.core.state import ALL, BACKUPS, Backups

    with queue_of(folder, config, overrides) as queue:
        active = (queue.store.get(BACKUPS, ALL) or Backups()).active
    for each in active:
        duties = (
            Share.ALL if each.area and each.nodal_role else Share.AREA if each.area else Share.NODAL
        )
        if as_json:
            print_json(
                {"mcc": each.mcc, "by": each.by, "duties": duties, "since": each.since.isoformat()}
            )
        else:
            print(f"{each.by} stands in for {each.mcc} ({duties}), since {each.since:%F %H:%M} UTC")
    if not active and not as_json:
        print("No MCC stands in for another.")


def _give(
    folder: Path,
    config: Path | None,
    overrides: list[str] | None,
    as_json: bool,
    name: str,
    **fields: str,
) -> None:
    text = json.dumps({"command": name, "by": login_name(), **fields})
    with queue_of(folder, config, overrides) as queue:
        carry_out(queue, name, text, as_json)
