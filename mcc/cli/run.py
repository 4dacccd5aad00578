"""`mcc run`: the daemon, with its console."""

import signal
import sys

import typer

from mcc.cli.shared.folder import Folder, configuration_of
from mcc.cli.shared.options import REFUSED, Config, Json, Overrides, fail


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
