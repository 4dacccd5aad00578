"""`mcc drill`: a failure is staged on real processes, and the alerts are counted."""

import sys
import textwrap
from dataclasses import asdict
from importlib import metadata
from typing import TYPE_CHECKING, Annotated

import typer

from mcc.cli.shared.options import REFUSED, Json, Overrides, configured, fail, print_json

if TYPE_CHECKING:
    from mcc.drills.running import Result

WIDTH = 100
LOST_LISTED = 10
# These could lead simulated distress alerts to a real destination, or into a real store.
OWN_SETTINGS = {"mcc", "links", "destinations", "store", "log"}
HARMLESS_SETTINGS = {"store.lease_seconds"}


def command(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="Leave it out for a list.")
    ] = None,
    overrides: Overrides = None,
    as_json: Json = False,
) -> None:
    """Stage a failure on daemons of its own, and count the alerts at the receiving end."""
    from mcc.drills import DRILLS

    listing = "The drills are:" + "".join(f"\n  {each:19}{text}" for each, text in DRILLS.items())
    if name is None:
        if as_json:
            print_json({"drills": DRILLS})
        else:
            print(listing)
        return
    if name not in DRILLS:
        fail(f"no drill is named {name}. {listing}")
    for override in overrides or ():
        key = override.partition("=")[0].strip()
        if (section := key.split(".")[0].strip()) in OWN_SETTINGS and key not in HARMLESS_SETTINGS:
            fail(f"--set {section}: a drill sets this itself")
    with configured(None, overrides):
        pass

    if not as_json:
        print(f"Drill {name}, on sarsat-mcc {metadata.version('sarsat-mcc')}\n{DRILLS[name]}")
        print(*(f"With {each}\n" for each in overrides or ()), sep="", flush=True)
    result = _run(name, overrides or [])
    if as_json:
        print_json({"drill": name, **asdict(result.counts), "passed": result.passed})
    else:
        _show(result)
    if result.problem:
        print(f"mcc: the drill was broken off: {result.problem}", file=sys.stderr)
    if not result.passed:
        raise typer.Exit(REFUSED)


def _run(name: str, overrides: list[str]) -> "Result":
    from mcc.drills.processes import MissingProgramError, exit_on_signals
    from mcc.drills.running import run, script_of

    exit_on_signals()
    try:
        return run(script_of(name), overrides)
    except (MissingProgramError, OSError) as error:
        fail(f"the drill {name} cannot run: {error}", REFUSED)


def _show(result: "Result") -> None:
    print(f"Timeline, in UTC, from {result.timeline[0].at:%Y-%m-%d}")
    widest = max(len(entry.who) for entry in result.timeline)
    for at, who, text in result.timeline:
        label = f"{at:%H:%M:%S}.{at.microsecond // 1000:03}  {who:{widest}}  "
        print(textwrap.fill(text, WIDTH, initial_indent=label, subsequent_indent=" " * len(label)))
    counts = result.counts
    rows = {
        "Alerts accepted": counts.accepted,
        "Lost": counts.lost,
        "Duplicated": counts.duplicated,
        "Stray messages": counts.stray,
        "Identical repeats": counts.repeated,
        "Marked retransmissions": counts.retransmitted,
        "Heard from both MCCs": counts.from_both_mccs,
        "Longest outage": f"{counts.outage_seconds:.2f} s",
        "Longest delay": f"{counts.longest_delay_seconds:.2f} s",
    }
    print("\nCounted at the receiving end")
    for label, value in rows.items():
        print(f"  {label:24}{value}")
    if result.outage_is_too_long:
        print(f"  The outage had to be under {result.outage_limit_seconds:g} s")
    for alert in result.lost[:LOST_LISTED]:
        print(f"  {alert.to} never heard of beacon {alert.hex_id}")
    if len(result.lost) > LOST_LISTED:
        print(f"  and {len(result.lost) - LOST_LISTED} more")
    print("\nPASSED" if result.passed else "\nFAILED")
