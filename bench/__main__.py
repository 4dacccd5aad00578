"""Measures the figures that are named, or all of them, and prints each beside its baseline."""

import argparse
import json
import sys
from dataclasses import asdict, fields
from pathlib import Path
from tempfile import TemporaryDirectory

from bench.extras import EXTRAS
from bench.figure import Figure, Result
from bench.figures import FIGURES
from bench.readings import CannotMeasureError, LostWorkError, Pair
from bench.run import Run, Sizes
from bench.table import table
from mcc.drills.processes import ProcessError, exit_on_signals
from mcc.drills.stage import StepError


def _arguments(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    known = f"{', '.join(FIGURES)}; and only when named, {', '.join(EXTRAS)}"
    parser.add_argument("figures", nargs="*", metavar="FIGURE", help=known)
    for size in fields(Sizes):
        meaning = f"{size.metadata['help']} (default {size.default})"
        parser.add_argument(f"--{size.name}", type=int, metavar="N", help=meaning)
    parser.add_argument("--rounds", type=int, default=3, help="the median of so many is shown")
    parser.add_argument("--seed", type=int, default=1)
    # The system's temporary folder may be in memory, where a sync costs nothing.
    parser.add_argument("--folder", type=Path, default=Path(), help="on the disk to be measured")
    parser.add_argument("--json", action="store_true", help="print one JSON object a figure")
    arguments = parser.parse_args(words)
    if unknown := set(arguments.figures) - {*FIGURES, *EXTRAS}:
        parser.error(f"no figure is named {min(unknown)}; there are {known}")
    least = {size.name: size.metadata["least"] for size in fields(Sizes)} | {"rounds": 1}
    for name, limit in least.items():
        if (given := getattr(arguments, name)) is not None and given < limit:
            parser.error(f"--{name} must be at least {limit}")
    if not arguments.folder.is_dir():
        parser.error(f"{arguments.folder} is not a folder")
    return arguments


def _measure(figures: list[Figure], run: Run, rounds: int) -> list[Result]:
    """The figures take turns, so that a slow spell of the machine falls on one round of each."""
    pairs: dict[Figure, list[Pair]] = {figure: [] for figure in figures}
    for index in range(rounds):
        run.round = index
        for figure in [each for each in pairs if index == 0 or not each.once]:
            print(f"Round {index + 1}: {figure.name}", file=sys.stderr)
            try:
                pairs[figure].append(figure.measure(run))
            except CannotMeasureError as error:
                print(f"{figure.name} is not measured: {error}.", file=sys.stderr)
                del pairs[figure]
    return [Result.of(figure, its) for figure, its in pairs.items()]


def _show(arguments: argparse.Namespace, folder: Path) -> None:
    names = arguments.figures or list(FIGURES)
    options = {size.name: getattr(arguments, size.name) for size in fields(Sizes)}
    given = {name: value for name, value in options.items() if value is not None}
    figures = [figure for name, figure in FIGURES.items() if name in names]
    results = _measure(figures, Run(Sizes(**given), arguments.seed, folder), arguments.rounds)
    if results:
        as_json = "\n".join(json.dumps(asdict(each)) for each in results)
        print(as_json if arguments.json else table(results))
    for name, extra in EXTRAS.items():
        if name in names:
            extra.show(Run(Sizes(**extra.SIZES | given), arguments.seed, folder), arguments.json)


def run_named(words: list[str]) -> None:
    arguments = _arguments(words)
    try:
        with TemporaryDirectory(prefix=".bench-", dir=arguments.folder) as folder:
            _show(arguments, Path(folder).resolve())
    except (CannotMeasureError, LostWorkError, ProcessError, StepError) as error:
        sys.exit(f"bench: {error}")


if __name__ == "__main__":
    exit_on_signals()
    run_named(sys.argv[1:])
