"""Fuzzes a parser with atheris. Options that it does not know go to libFuzzer."""

import os
import sys
import time
import traceback
from argparse import ArgumentParser
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import NoReturn

TARGETS = ("sit", "aftn", "beacon")
"""Each is a module `fuzz_NAME` with `seeds()`, `take(data)`, which must never raise, and
`mutate(data, random)`, which makes the changes that blind ones seldom do."""
BLIND_SHARE = 0.3
LONGEST_INPUT = 2500
"""Enough for a text that the AFTN must split."""


class Campaign:
    """Goes on after a fault, and keeps the smallest input for each place that raises."""

    def __init__(self, take: Callable[[bytes], None], folder: Path) -> None:
        self.inputs = 0
        self.faults: dict[str, bytes] = {}
        self._take = take
        self._folder = folder

    def run(self, data: bytes) -> None:
        self.inputs += 1
        try:
            self._take(data)
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            kind = f"{type(error).__name__}-{Path(place.filename).stem}-{place.lineno}"
            if kind not in self.faults:
                traceback.print_exc()
            if kind not in self.faults or len(data) < len(self.faults[kind]):
                self.faults[kind] = data
                self._folder.mkdir(parents=True, exist_ok=True)
                (self._folder / kind).write_bytes(data)


def main() -> None:
    parser = ArgumentParser(prog="python -m tools.fuzz", description=__doc__, allow_abbrev=False)
    parser.add_argument("target", choices=TARGETS)
    parser.add_argument("--cpu-seconds", type=float, default=600, help="start-up is not counted")
    parser.add_argument(
        "--seeds", type=Path, action="append", default=[], help="a folder of more inputs; only read"
    )
    parser.add_argument("--faults", type=Path, default=Path("fuzz-faults"), help="where they go")
    options, for_libfuzzer = parser.parse_known_args()

    atheris = import_module("atheris")
    with atheris.instrument_imports(include=["mcc", "sid_formats"], exclude=["mcc.simulator"]):
        target = import_module(f"tools.fuzz_{options.target}")
    given = [file for folder in options.seeds for file in sorted(folder.rglob("*"))]
    corpus = TemporaryDirectory()
    for number, seed in enumerate(
        [*target.seeds(), *(f.read_bytes() for f in given if f.is_file())]
    ):
        Path(corpus.name, str(number)).write_bytes(seed)
    campaign, began = Campaign(target.take, options.faults), time.process_time()

    def finish() -> NoReturn:
        corpus.cleanup()
        print(f"{campaign.inputs} inputs in {time.process_time() - began:.0f} seconds of CPU.")
        print(f"Kinds of fault: {len(campaign.faults)}")
        for kind in campaign.faults:
            print(options.faults / kind)
        sys.stdout.flush()
        os._exit(bool(campaign.faults))  # libFuzzer never returns, and has no limit on CPU time.

    def run(data: bytes) -> None:
        campaign.run(data)
        if time.process_time() - began >= options.cpu_seconds:
            finish()

    def mutate(data: bytes, longest: int, seed: int) -> bytes:
        random = Random(seed)
        if random.random() < BLIND_SHARE:
            return bytes(atheris.Mutate(data, longest))
        return bytes(target.mutate(data, random)[:longest])

    arguments = [sys.argv[0], corpus.name, f"-max_len={LONGEST_INPUT}", *for_libfuzzer]
    atheris.Setup(arguments, run, custom_mutator=mutate)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
