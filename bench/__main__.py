"""Measures the figures that are named, or all of them, and prints each beside the baseline."""

import argparse
import json
import sys
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from bench import core, daemon, decode, relay
from bench.workload import MCC, LostWorkError, Measurement, Workload
from mcc.simulator.feed import feed
from mcc.simulator.local_daemon import DaemonError

ROW = "{:8}{:>10}{:>18}{:>10}{:>9}{:>8}{:>9}{:>9}"


class Figure(NamedTuple):
    measure: Callable[[Workload, Path], Measurement]
    target: int | None
    """The least rate that is aimed for, as a multiple of the relay's."""


FIGURES = {
    "relay": Figure(relay.measure, None),
    "decode": Figure(decode.measure, 50),
    "core": Figure(core.measure, 4),
    "daemon": Figure(daemon.measure, 1),
}


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    parser.add_argument("figures", nargs="*", metavar="FIGURE", help=", ".join(FIGURES))
    parser.add_argument("--count", type=int, default=5000, help="messages (default %(default)s)")
    parser.add_argument("--rounds", type=int, default=3, help="the median of so many is shown")
    parser.add_argument("--seed", type=int, default=1)
    # The system's temporary folder may be in memory, where a sync costs nothing.
    parser.add_argument("--folder", type=Path, default=Path(), help="on the disk to be measured")
    parser.add_argument("--json", action="store_true", help="print one JSON object a figure")
    arguments = parser.parse_args()
    if unknown := set(arguments.figures) - FIGURES.keys():
        parser.error(f"no figure is named {min(unknown)}; there are {', '.join(FIGURES)}")
    if arguments.count < 100 or arguments.rounds < 1:
        parser.error("give a --count of at least 100, and at least one round")
    if not arguments.folder.is_dir():
        parser.error(f"{arguments.folder} is not a folder")
    return arguments


def _measure(names: list[str], arguments: argparse.Namespace) -> dict[str, list[Measurement]]:
    """The figures take turns, so that a slow spell of the machine falls on all alike."""
    results: dict[str, list[Measurement]] = {name: [] for name in names}
    for index in range(arguments.rounds):
        print(f"Round {index + 1} of {arguments.rounds}", file=sys.stderr)
        now, seed = datetime.now(UTC), arguments.seed + index
        messages = feed(MCC, seed=seed, count=arguments.count, start=now, distinct=True)
        workload = Workload(list(messages), now)
        for name in names:
            with TemporaryDirectory(prefix=".bench-", dir=arguments.folder) as folder:
                results[name].append(FIGURES[name].measure(workload, Path(folder).resolve()))
    return {name: sorted(its, key=lambda each: each.per_second) for name, its in results.items()}


def _report(results: dict[str, list[Measurement]], as_json: bool) -> None:
    medians = {name: rounds[(len(rounds) - 1) // 2] for name, rounds in results.items()}
    baseline = medians["relay"].per_second
    if not as_json:
        headings = "figure", "a second", "range", "relay", "x relay", "target", "inputs", "outputs"
        print(ROW.format(*headings))
    for name, median in medians.items():
        slowest, fastest = results[name][0].per_second, results[name][-1].per_second
        figures = {
            "figure": name,
            "per_second": round(median.per_second),
            "range": [round(slowest), round(fastest)],
            "relay_per_second": round(baseline),
            "times_relay": round(median.per_second / baseline, 2),
            "target": FIGURES[name].target,
            "inputs": median.inputs,
            "outputs": median.outputs,
        }
        cells = ("-" if value is None else str(value) for value in figures.values())
        print(json.dumps(figures) if as_json else ROW.format(*cells))


def main() -> None:
    arguments = _arguments()
    names = list(dict.fromkeys(["relay", *(arguments.figures or FIGURES)]))
    try:
        _report(_measure(names, arguments), arguments.json)
    except (LostWorkError, DaemonError) as error:
        sys.exit(f"bench: {error}")


if __name__ == "__main__":
    main()
