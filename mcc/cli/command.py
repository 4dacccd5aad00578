"""`mcc command`: gives an operator's command to a daemon."""

import json
from pathlib import Path
from typing import Annotated

import typer

from mcc.cli.shared.command_queue import carry_out, login_name, queue_of
from mcc.cli.shared.options import Config, Json, Overrides, Why, fail

# The help is this command's own, since it lists what the core offers.
CONTEXT_SETTINGS: dict[str, object] = {"help_option_names": []}

USAGE = """\
Usage: mcc command DIR NAME [key=value]... [--why TEXT] [--json]

Gives a command to the daemon of DIR, and prints what it decided. If no daemon
is running the command waits for it.

A list is a,b,c or JSON. A time is as 2025-03-10T12:00, in UTC unless it says
otherwise. key=@FILE takes the value from a file, and @@ stands for a leading @.
"""


def command(
    folder: Annotated[Path | None, typer.Argument(metavar="DIR")] = None,
    name: Annotated[str | None, typer.Argument(metavar="NAME")] = None,
    arguments: Annotated[list[str] | None, typer.Argument(metavar="[key=value]...")] = None,
    why: Why = "",
    wants_help: Annotated[bool, typer.Option("--help")] = False,
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Give an operator's command to a daemon. With no NAME, list the commands."""
    from mcc.cli.command_fields import described, read_values
    from mcc.core.commands.base import CommandError
    from mcc.core.commands.registry import COMMANDS, read_command

    if wants_help or folder is None or name is None:
        if arguments is None and not wants_help and str(folder) in COMMANDS:
            fail(f"the daemon's folder comes first: mcc command DIR {folder}")
        print(USAGE)
        for each in [each for each in (name, str(folder)) if each in COMMANDS] or sorted(COMMANDS):
            print(*described(each, COMMANDS[each]), "", sep="\n")
        return
    if name not in COMMANDS:
        fail(f"expected DIR and then one of {', '.join(sorted(COMMANDS))}, not {name}")
    try:
        values = read_values(COMMANDS[name], arguments or [])
        text = json.dumps({"command": name, "by": login_name(), "why": why, **values})
        read_command(text)
    except CommandError as error:
        fail(f"{name} was not queued: {error}")
    with queue_of(folder, config, overrides) as queue:
        carry_out(queue, name, text, as_json)
