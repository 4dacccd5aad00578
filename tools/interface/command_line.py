"""The commands, with their arguments and flags."""

from collections.abc import Iterator
from typing import Any
from unittest import mock

import typer

from mcc.cli.app import main
from tools.interface.snapshot import REQUIRED, Entry


def whole_app() -> typer.Typer:
    """As `mcc` builds it when no command is named."""
    with (
        mock.patch("sys.argv", ["mcc"]),
        mock.patch.object(typer.Typer, "__call__", autospec=True) as call,
    ):
        main()
    app: typer.Typer = call.call_args.args[0]
    return app


def commands(app: typer.Typer) -> Iterator[Entry]:
    return _command("command mcc", typer.main.get_command(app))


def _command(path: str, command: Any) -> Iterator[Entry]:
    yield path, []
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    for each in command.params:
        traits = [f"may be {choice}" for choice in each.type_descriptor.choices or ()]
        traits += [REQUIRED] * each.required + ["repeatable"] * (each.multiple or each.nargs < 0)
        if each in arguments:
            # A caller never types the name, but without it a swap would pass.
            yield f"{path} <{each.name}>", [*traits, f"at position {arguments.index(each) + 1}"]
        else:
            traits.append("a switch" if each.is_flag else "given a value")
            yield from ((f"{path} {flag}", traits) for flag in (*each.opts, *each.secondary_opts))
    for name, below in getattr(command, "commands", {}).items():
        yield from _command(f"{path} {name}", below)
