"""Finds and runs a subcommand."""

import sys
from importlib import import_module, metadata
from typing import Annotated

import typer

# `mcc system-test` is the function `command` of `mcc/cli/system_test.py`.
COMMANDS = (
    "demo",
    "init",
    "run",
    "command",
    "register",
    "feed",
    "simulate",
    "replay",
    "inspect",
    "decode",
    "geosort",
    "route",
    "simulate",
    "system-test",
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(metadata.version("sarsat-mcc"))
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """An open Cospas-Sarsat Mission Control Centre. Not commissioned for operational use."""


def _command_first(arguments: list[str]) -> list[str]:
    """Lets the shared options stand before the command's name, as in `mcc --json decode`."""
    index = 0
    while index < len(arguments) and arguments[index].startswith(("--json", "--set", "--config")):
        index += 2 if arguments[index] in ("--set", "--config") else 1
    return [*arguments[index : index + 1], *arguments[:index], *arguments[index + 1 :]]


def main() -> None:
    arguments = _command_first(sys.argv[1:])
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    app.callback()(_root)
    # Only the command that is called is imported.
    for name in [name for name in arguments[:1] if name in COMMANDS] or COMMANDS:
        module = import_module(f"mcc.cli.{name.replace('-', '_')}")
        if isinstance(module.command, typer.Typer):
            app.add_typer(module.command, name=name)
        else:
            settings = getattr(module, "CONTEXT_SETTINGS", None)
            app.command(name, context_settings=settings)(module.command)
    app(arguments, prog_name="mcc")
