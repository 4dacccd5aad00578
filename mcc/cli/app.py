"""Finds and runs a subcommand."""

import gc
import signal
import sys
from importlib import import_module
from typing import Annotated

# `mcc system-test` is the function `command` of `mcc/cli/system_test.py`.
COMMANDS = (
    "demo",
    "init",
    "check",
    "run",
    "status",
    "alarms",
    "explain",
    "search",
    "command",
    "user",
    "register",
    "backup",
    "store",
    "handover",
    "drill",
    "feed",
    "simulate",
    "prove",
    "replay",
    "report",
    "inspect",
    "decode",
    "geosort",
    "route",
    "system-test",
)


def _command_first(arguments: list[str]) -> list[str]:
    """Lets the shared options stand before the command's name, as in `mcc --json decode`."""
    index = 0
    while index < len(arguments) and arguments[index].startswith(("--json", "--set", "--config")):
        index += 2 if arguments[index] in ("--set", "--config") else 1
    return [*arguments[index : index + 1], *arguments[:index], *arguments[index + 1 :]]


def main() -> None:
    # At the usual threshold, a good part of a start goes on searching the imports for garbage.
    gc.set_threshold(50_000)
    arguments = _command_first(sys.argv[1:])
    if arguments[:1] == ["run"]:
        # Before any slow import. A SIGHUP now waits for the daemon, and does not kill it.
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGHUP})
    _run(arguments)


def _run(arguments: list[str]) -> None:
    import typer

    def print_version(wanted: bool) -> None:
        if wanted:
            from importlib import metadata

            print(metadata.version("sarsat-mcc"))
            raise typer.Exit

    def root(
        version: Annotated[
            bool, typer.Option("--version", callback=print_version, help="Print the version.")
        ] = False,
    ) -> None:
        """An open Cospas-Sarsat Mission Control Centre. Not commissioned for operational use."""

    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    app.callback()(root)
    # Only the command that is called is imported.
    for name in [name for name in arguments[:1] if name in COMMANDS] or COMMANDS:
        module = import_module(f"mcc.cli.{name.replace('-', '_')}")
        if isinstance(module.command, typer.Typer):
            app.add_typer(module.command, name=name)
        else:
            settings = getattr(module, "CONTEXT_SETTINGS", None)
            app.command(name, context_settings=settings)(module.command)
    app(arguments, prog_name="mcc")
