"""`mcc system-test`: runs A.003 Annex I and prints its tables."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from mcc.cli.shared.options import REFUSED, Config, Json, Overrides, configured, print_json

if TYPE_CHECKING:
    from mcc.simulator.system_test import Check

OneMcc = Annotated[
    str | None, typer.Option("--as", metavar="MCC", help="Test one MCC, and show its destinations.")
]
HEADINGS = {
    "leolut": "Table I.2: LEOLUT and MCC processing",
    "geolut": "Table I.3: GEOLUT and MCC processing",
    "destinations": "Table I.4: destinations",
}


def command(
    as_mcc: OneMcc = None, as_json: Json = False, config: Config = None, overrides: Overrides = None
) -> None:
    """Run the System test of C/S A.003 Annex I."""
    from mcc.simulator.system_test import run_system_test, tested_mccs

    with configured(config, overrides, as_mcc) as settings:
        names = [settings.mcc] if as_mcc and settings.mcc else tested_mccs()
        checks = [check for name in names for check in run_system_test(settings, name)]
    if as_json:
        for check in checks:
            print_json(asdict(check))
    else:
        _print_tables(checks, many=len(names) > 1)
    if not all(check.passed for check in checks):
        raise typer.Exit(REFUSED)


def _print_tables(checks: list["Check"], *, many: bool) -> None:
    for table, heading in HEADINGS.items():
        own = sorted((check for check in checks if check.table == table), key=lambda c: c.test)
        if not own:
            continue
        print(heading)
        if many and table == "destinations":
            _print_grid(own)
        else:
            _print_by_test(own)
        print(f"{sum(check.passed for check in own)} of {len(own)} pass\n")
    for check in checks:
        if not check.passed:
            print(f"FAIL {check.mcc} test {check.test}: {check.actual}, not {check.expected}")


def _print_by_test(checks: list["Check"]) -> None:
    print(f"{'test':>4}  {'expected':22}{'result':30}")
    for test in dict.fromkeys(check.test for check in checks):
        own = [check for check in checks if check.test == test]
        # A failure if there is one, or else the MCC that shows most.
        shown = min(own, key=lambda check: (check.passed, -len(check.actual)))
        print(f"{test:4}  {shown.expected:22}{shown.actual:30}{'pass' if shown.passed else 'FAIL'}")


def _print_grid(checks: list["Check"]) -> None:
    print(" " * 5 + "".join(f"{test:3}" for test in dict.fromkeys(c.test for c in checks)))
    for name in dict.fromkeys(check.mcc for check in checks):
        marks = (" ok" if check.passed else "  X" for check in checks if check.mcc == name)
        print(f"{name:5}{''.join(marks)}")
