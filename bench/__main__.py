"""Measures the figures that are named, or all of them, and prints each beside the baseline."""

import argparse
import json
import sys
from collections.abc import Callable
from dataclasses import asdict
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from bench import console, core, daemon, dead_destination, decode, relay, report
from bench.workload import MCC, LostWorkError, Measurement, Workload
from mcc.simulator.drills.stage import StepError
from mcc.simulator.feed import feed
from mcc.simulator.processes import ProcessError, exit_on_signals

ROW = "{:8}{:>10}{:>18}{:>10}{:>9}{:>8}{:>9}{:>9}"
PHASE_ROW = "{:12}{:>8}{:>9}{:>11}{:>9}{:>10}  {}"
DEAD_DESTINATION = "dead-destination"
"""It takes minutes and has its own baseline, so it is measured only when named."""
CONSOLE = "console"
"""The same, and it needs some 2 GB of disk."""
REPORT = "report"
"""As the console."""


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
    names = [*FIGURES, DEAD_DESTINATION, CONSOLE, REPORT]
    parser.add_argument("figures", nargs="*", metavar="FIGURE", help=", ".join(names))
    parser.add_argument("--count", type=int, default=5000, help="messages (default %(default)s)")
    parser.add_argument("--rounds", type=int, default=3, help="the median of so many is shown")
    parser.add_argument("--backlog", type=int, default=50_000, help="for the dead destination")
    parser.add_argument("--samples", type=int, default=1000, help="alerts timed beside it")
    parser.add_argument("--archive", type=int, default=1_000_000, help="messages: console, report")
    parser.add_argument("--sites", type=int, default=5000, help="open ones: console, report")
    parser.add_argument("--seed", type=int, default=1)
    # The system's temporary folder may be in memory, where a sync costs nothing.
    parser.add_argument("--folder", type=Path, default=Path(), help="on the disk to be measured")
    parser.add_argument("--json", action="store_true", help="print one JSON object a figure")
    arguments = parser.parse_args()
    if unknown := set(arguments.figures) - set(names):
        parser.error(f"no figure is named {min(unknown)}; there are {', '.join(names)}")
    if arguments.count < 100 or arguments.rounds < 1:
        parser.error("give a --count of at least 100, and at least one round")
    if arguments.backlog < 1 or arguments.samples < 2:
        parser.error("give a --backlog of at least 1, and at least 2 --samples")
    if arguments.sites < 100 or arguments.archive < 1:
        parser.error("give at least 100 --sites, and an --archive of at least 1")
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


def _report_phases(phases: list[dead_destination.Phase], as_json: bool) -> None:
    if not as_json:
        headings = "queued", "samples", "median ms", "p99 ms", "copies/s", "resident MB"
        print(PHASE_ROW.format("phase", *headings))
    for each in phases:
        cells = each.queued, each.samples, each.median_ms, each.p99_ms, each.copies_per_second
        row = PHASE_ROW.format(each.phase, *cells, " ".join(map(str, each.resident_mb)))
        print(json.dumps({"figure": DEAD_DESTINATION, **asdict(each)}) if as_json else row)


def _report_console(arguments: argparse.Namespace) -> None:
    sizes = arguments.archive, arguments.sites, arguments.samples
    slow = []
    for each in console.measure(*sizes, arguments.seed, arguments.folder):
        row = f"{each.what:34}{each.count:>9}{each.median_ms:>10} ms, worst {each.worst_ms} ms"
        print(json.dumps({"figure": CONSOLE, **asdict(each)}) if arguments.json else row)
        if each.worst_ms >= console.LIMIT_MS:
            slow.append(each.what)
    if slow:
        sys.exit(f"bench: a second or more for {'; '.join(slow)}")


def _report_summary(arguments: argparse.Namespace) -> None:
    sizes = arguments.archive, arguments.sites, arguments.samples
    result = report.measure(*sizes, arguments.seed, arguments.folder)
    if arguments.json:
        print(json.dumps({"figure": REPORT, **asdict(result)}))
    else:
        print(f"{result.messages} messages gave {result.rows} rows")
        print(f"{result.seconds} s, of which {result.processor_seconds} s on a processor")
        print(f"{result.peak_mb} MB at most, {result.progress_lines} lines of progress")
        for each in (result.alone, result.beside):
            print(f"{each.what:34}{each.count:>9}{each.median_ms:>10} ms, p99 {each.worst_ms} ms")
        if not result.outlasted_alerts:
            print("The report ended before the alerts beside it did.")
    if result.peak_mb >= report.LIMIT_MB:
        sys.exit(f"bench: the report took {report.LIMIT_MB} MB or more")


def main() -> None:
    arguments = _arguments()
    exit_on_signals()
    rates = [name for name in arguments.figures or FIGURES if name in FIGURES]
    try:
        if rates:
            _report(_measure(list(dict.fromkeys(["relay", *rates])), arguments), arguments.json)
        if DEAD_DESTINATION in arguments.figures:
            phases = dead_destination.measure(
                arguments.backlog, arguments.samples, arguments.seed, arguments.folder
            )
            _report_phases(phases, arguments.json)
        if CONSOLE in arguments.figures:
            _report_console(arguments)
        if REPORT in arguments.figures:
            _report_summary(arguments)
    except (LostWorkError, ProcessError, StepError) as error:
        sys.exit(f"bench: {error}")


if __name__ == "__main__":
    main()
