"""An MCC's folder as an argument, and the settings in it."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mcc.cli.shared.options import fail

if TYPE_CHECKING:
    from mcc.daemon import Configuration

Folder = Annotated[Path, typer.Argument(metavar="DIR", help="The folder made by `mcc init`.")]


def settings_file(folder: Path, config: Path | None) -> Path:
    from mcc.settings import FILE_NAME

    file = config or folder / FILE_NAME
    if not config and not file.exists():
        fail(f"{file} does not exist. Write it with: mcc init {folder} --as MCC")
    return file


def configuration_of(
    folder: Path, config: Path | None, overrides: list[str] | None
) -> "Configuration":
    """A bad setting ends the command."""
    from mcc.daemon import configure
    from mcc.settings import SettingsError, SettingsSource
    from mcc.store import StoreError

    file = settings_file(folder, config)
    try:
        return configure(SettingsSource(file, overrides or ()), file.resolve().parent)
    except (SettingsError, StoreError) as error:
        fail(error)
