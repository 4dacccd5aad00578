"""`mcc run`: the daemon, with its console."""

import signal
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mcc.cli.shared.options import REFUSED, Config, Json, Overrides, fail

if TYPE_CHECKING:
    from mcc.daemon import Configuration

Folder = Annotated[Path, typer.Argument(metavar="DIR", help="The folder made by `mcc init`.")]


def command(
    folder: Folder, config: Config = None, overrides: Overrides = None, as_json: Json = False
) -> None:
    """Run the daemon until SIGTERM or Ctrl-C. SIGHUP reloads its configuration."""
    # Until the daemon takes these over, there is nothing to finish.
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda *_: sys.exit(0))

    from mcc.console import serving
    from mcc.daemon import open_daemon, run_until_signalled
    from mcc.store import StoreError

    overrides = [*(overrides or ()), *(["log.format=json"] if as_json else ())]
    configuration = configuration_of(folder, config, overrides)
    try:
        with (
            open_daemon(configuration) as daemon,
            serving(configuration.settings.console, daemon.status),
        ):
            stopped_cleanly = run_until_signalled(daemon)
    except StoreError as error:
        fail(error, REFUSED)
    if not stopped_cleanly:
        raise typer.Exit(REFUSED)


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
