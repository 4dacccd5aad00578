"""Soaks a real daemon, and exits 1 unless every message is accounted for. It needs Mosquitto."""

import json
import shutil
import sys
from argparse import ArgumentParser
from collections import Counter
from contextlib import ExitStack
from pathlib import Path

from mcc.drills.processes import MissingProgramError, ProcessError, exit_on_signals
from mcc.drills.stage import StepError, open_stage
from tools.soak.reconcile import Books, differences, replay_differences
from tools.soak.rig import Rig
from tools.soak.running import Soak


def main() -> None:
    parser = ArgumentParser(prog="python -m tools.soak", description=__doc__)
    parser.add_argument("--minutes", type=float, default=30)
    parser.add_argument("--seed", type=int, default=1, help="timing still varies between runs")
    parser.add_argument("--per-second", type=float, default=2, help="files and publications")
    parser.add_argument("--fault-seconds", type=float, default=30, help="between kills, on average")
    parser.add_argument("--keep", type=Path, help="a new folder for the daemon's store and log")
    options = parser.parse_args()
    if options.keep and options.keep.exists():
        parser.error(f"{options.keep} exists")
    exit_on_signals()
    with open_stage() as stage, ExitStack() as cleanup:
        rig = Rig(stage, cleanup)
        if options.keep:
            cleanup.callback(shutil.copytree, rig.daemon.folder, options.keep)
        soak = Soak(rig, options.seed, options.per_second, options.fault_seconds)
        soak.run(60 * options.minutes)
        books = soak.settle()
        found = [*differences(books), *replay_differences(rig.daemon.folder, books)]
        events = rig.daemon.all_events()
        found += [f"Logged: {each}" for each in events if each["event"] in ("crashed", "task_died")]
        if soak.unsent():
            found.append(f"{soak.unsent()} payloads were never accepted.")
    print(json.dumps(_figures(soak, books), indent=1, sort_keys=True))
    print(*found, f"Differences: {len(found)}", sep="\n")
    sys.exit(bool(found))


def _figures(soak: Soak, books: Books) -> dict[str, object]:
    return {
        "faults": soak.faults,
        "traffic": soak.mix.kinds,
        "payloads_accepted": Counter(payload.link for payload in books.handed_over),
        "alerts_followed_end_to_end": sum(len(payload.due) for payload in books.handed_over),
        "inbox": len(books.inbox),
        "decisions": books.actions.total(),
        "actions": {action: count for action, count in books.actions.items() if action},
        "alarms": Counter(kind for kind, _ in books.alarms),
        "outbox": len(books.outbox),
        "destinations": len({row.to for row in books.outbox}),
        "received": Counter(link.partition("-")[0] for _, link, _ in books.received),
        "repeats": len(books.received) - len({(to, data) for to, _, data in books.received}),
    }


if __name__ == "__main__":
    try:
        main()
    except (MissingProgramError, ProcessError, StepError) as error:
        sys.exit(f"soak: {error}")
