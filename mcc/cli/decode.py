"""`mcc decode`: what a beacon message or ID says."""

import sys
from typing import Annotated

import typer

from mcc.beacon.description import describe, summary
from mcc.cli.shared.options import REFUSED, Config, Json, Overrides, configured, fail, print_json
from mcc.cli.shared.standard_input import input_lines


def command(
    texts: Annotated[
        list[str] | None,
        typer.Argument(metavar="[HEX]...", help="Messages or IDs. Default: standard input."),
    ] = None,
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Decode 406 MHz beacon messages and IDs, correcting bit errors."""
    from mcc.network import country_codes

    with configured(config, overrides) as settings:
        countries = country_codes(settings.network)
    if not texts and sys.stdin.isatty():
        fail("give a beacon message or ID, as an argument or on standard input")

    all_valid = True
    for text in texts or input_lines():
        report = describe(text, countries)
        all_valid &= report["valid"]
        if as_json:
            print_json(report)
        else:
            print(summary(report))
    if not all_valid:
        raise typer.Exit(REFUSED)
