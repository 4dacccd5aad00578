"""`mcc replay --archive`: the decisions of a period that another configuration would change."""

import sys
from pathlib import Path

from mcc.cli.shared.archived import archive_of, read_search
from mcc.cli.shared.options import REFUSED, configured, fail, print_json
from mcc.cli.shared.printing import decision_json, say
from mcc.core import Core, Decision
from mcc.core.what_if import Difference, WhatIf
from mcc.settings import FILE_NAME
from mcc.store.archive.past_state import PastState, entries, find_period


def what_if(
    folder: Path,
    since: str | None,
    until: str | None,
    config: Path | None,
    overrides: list[str],
    as_json: bool,
) -> None:
    times = read_search({"since": since, "until": until})
    of_the_store = [each for each in overrides if each.strip().startswith("store.")]
    with (
        archive_of(folder, None, of_the_store) as (archive, own),
        archive.connected() as connection,
    ):
        if own.mcc is None:
            fail(f"{folder / FILE_NAME} names no MCC")
        then = now = Core(own, sees_all_traffic=True)
        if config or overrides:
            with configured(config or folder / FILE_NAME, [f"mcc={own.mcc}", *overrides]) as other:
                now = Core(other, sees_all_traffic=True)
        period = find_period(connection, times.since, times.until) if connection else None
        if connection is None or period is None:
            fail("the archive holds nothing of that period", REFUSED)
        replay = WhatIf(PastState(connection, period))
        decided = changed = skipped = astray = 0
        for entry in entries(connection, period.last_id):
            if entry.id < period.first_id:
                astray += len(replay.run(then, entry))
                continue
            skipped += entry.set_aside
            decided += 0 if entry.set_aside else len(entry.decisions)
            for difference in replay.run(now, entry):
                changed += 1
                (_print_json if as_json else _print)(difference)
    lines = [f"Decisions replayed: {decided}. Would change: {changed}."]
    if skipped:
        lines.append(f"Inputs left out, for they were set aside: {skipped}.")
    if astray:
        lines.append(f"Decisions before the period that {FILE_NAME} does not reproduce: {astray}.")
    if period.is_pruned:
        lines.append("Earlier inputs have been pruned, so the state may differ from the real one.")
    print(*lines, sep="\n", file=sys.stderr if as_json else sys.stdout)


def _print_json(difference: Difference) -> None:
    def shown(decision: Decision | None) -> dict[str, object] | None:
        return None if decision is None else decision_json(decision)

    print_json(
        {
            "message_id": difference.message_id,
            "kind": difference.kind,
            "time": difference.time.isoformat().replace("+00:00", "Z"),
            "changed": difference.changed,
            "before": shown(difference.before),
            "after": shown(difference.after),
        }
    )


def _print(difference: Difference) -> None:
    before, after = difference.before, difference.after
    hex_id = (before and before.hex_id) or (after and after.hex_id) or ""
    what = f"{difference.kind} {difference.message_id or '(new)'}"
    say(f"{difference.time:%Y-%m-%d %H:%M:%S}  {what}  {hex_id}  ({', '.join(difference.changed)})")
    for label, its in (("was", before), ("now", after)):
        if its is None:
            say(f"{label}  No decision.", 4)
            continue
        words = f"{its.status} + {its.input} -> {its.action}: " if its.action else ""
        say(f"{label}  {words}{its.reason}", 4)
        for each in its.sent:
            say(f"SIT {each.sit} to {each.to} ({each.purpose})", 9)
