"""Options, output and exit statuses that the commands share."""

import json
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

if TYPE_CHECKING:
    from mcc.settings import Settings

REFUSED = 1
WRONG_CALL = 2

Json = Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")]
Config = Annotated[
    Path | None, typer.Option("--config", metavar="FILE", help="Read settings from this file.")
]
Overrides = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Override a setting. May be repeated."),
]
Why = Annotated[str, typer.Option(metavar="TEXT", help="A reason, which is kept with the command.")]
Encoding = Annotated[
    str | None, typer.Option(metavar="NAME", help="The CSV file's code page, such as cp1252.")
]


def print_json(value: Mapping[str, object]) -> None:
    print(json.dumps(value))


def fail(problem: object, status: int = WRONG_CALL) -> NoReturn:
    print(f"mcc: {problem}", file=sys.stderr)
    raise typer.Exit(status)


@contextmanager
def configured(
    file: Path | None, overrides: list[str] | None, as_mcc: str | None = None
) -> Iterator["Settings"]:
    """Loads the settings. A bad one, here or within the block, ends the command by its key."""
    from mcc.settings import SettingsError, SettingsSource

    source = SettingsSource(file, [*(overrides or ()), *([f"mcc={as_mcc}"] if as_mcc else ())])
    try:
        with source.blamed():
            yield source.load()
    except SettingsError as error:
        fail(error)
