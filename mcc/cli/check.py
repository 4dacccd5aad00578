"""`mcc check`: would the daemon start, and do its links answer?"""

from dataclasses import asdict

import typer

from mcc.cli.shared.folder import Folder, configuration_of
from mcc.cli.shared.options import REFUSED, Config, Json, Overrides, print_json


def command(
    folder: Folder, config: Config = None, overrides: Overrides = None, as_json: Json = False
) -> None:
    """Check the configuration, secrets, formats, map, store and links. A daemon may be running."""
    from mcc.daemon.configuration_checks import check
    from mcc.daemon.health.log_output import logging_to_stderr
    from mcc.settings.log import LogSettings

    passed = True
    with logging_to_stderr(LogSettings(level="warning")):
        for finding in check(configuration_of(folder, config, overrides)):
            passed &= finding.passed
            if as_json:
                print_json(asdict(finding))
            else:
                subject = f"link {finding.link}" if finding.link else finding.check
                print(f"{'ok' if finding.passed else 'FAILED':7}{subject:15} {finding.text}")
    if not passed:
        raise typer.Exit(REFUSED)
