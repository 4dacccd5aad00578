"""`mcc run`: the daemon."""

import signal
import sys
from pathlib import Path
from typing import Annotated

import typer

from mcc.cli.options import REFUSED, Config, Json, Overrides, configured, fail


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder made by `mcc init`.")],
    config: Config = None,
    overrides: Overrides = None,
    as_json: Json = False,
) -> None:
    """Run the daemon until SIGTERM or Ctrl-C."""
    # Until the daemon takes these over, there is nothing to finish.
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda *_: sys.exit(0))

    from mcc import daemon
    from mcc.settings import FILE_NAME
    from mcc.store import StoreError

    file = config or folder / FILE_NAME
    if not config and not file.exists():
        fail(f"{file} does not exist. Write it with: mcc init {folder} --as MCC")
    overrides = [*(overrides or ()), *(["log.format=json"] if as_json else ())]
    with configured(file, overrides) as settings:
        try:
            stopped_cleanly = daemon.run(settings, file.resolve().parent)
        except StoreError as error:
            fail(error, REFUSED)
    if not stopped_cleanly:
        raise typer.Exit(REFUSED)
