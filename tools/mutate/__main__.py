"""Mutates mcc/distribution: python -m tools.mutate [MODULE...]. It needs mutmut.

It prints each mutant that no test notices. mutmut's own runner leaves out properties, constants
and defaults, and starts pytest for each mutant, so only its operators are used.
"""

import json
import re
import sys
import time
import zlib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from types import FunctionType
from typing import Any

from tools.mutate.calls import Arguments, effect
from tools.mutate.grafting import function_with_new_body, grafted
from tools.mutate.mutants import Mutant, mutants_of
from tools.mutate.suite import PACKAGE, Test, clear_caches, load_tests

MEMORY = Path(".mutants")
"""Each mutant's killer, or the tests that it has survived, so that the next run is short.
Delete it for a figure that is to be quoted."""


class Trial:
    def __init__(self, tests: list[Test]) -> None:
        self._tests = sorted(tests, key=lambda test: (test.case, test.seconds))
        self._kills: Counter[tuple[Test, object]] = Counter()
        self._effects: dict[int, object] = {}

    def survivors(self, path: Path, mutants: list[Mutant]) -> Iterator[Mutant]:
        file = MEMORY / f"{path.stem}.json"
        known = json.loads(file.read_text()) if file.exists() else {}
        found = {}
        self._effects.clear()
        for mutant in mutants:
            key = f"{mutant.owner[-1]} {zlib.crc32(mutant.mutated.encode())}"
            found[key] = self._try(mutant, known.get(key, {}))
            if "killer" not in found[key]:
                yield mutant
        file.write_text(json.dumps(found))

    def _try(self, mutant: Mutant, known: dict[str, Any]) -> dict[str, Any]:
        survived = set(known.get("survived", ()))
        tests = [test for test in self._covering(mutant) if test.key not in survived]
        near = (mutant.owner, mutant.lines.start)
        tests.sort(
            key=lambda test: (
                test.key != known.get("killer"),
                -self._kills[test, near],
                -self._kills[test, mutant.owner],
            )
        )
        suspects = self._reached_by_the_change(mutant, tests)
        try:
            with grafted(mutant):
                killer = next((test for test in suspects if not test.passes()), None)
        except SyntaxError:
            raise
        except Exception as error:
            return {"killer": f"the import: {error!r}"}
        if killer is None:
            return {"survived": sorted(survived | {test.key for test in tests})}
        self._kills.update([(killer, near), (killer, mutant.owner)])
        return {"killer": killer.key}

    def _reached_by_the_change(self, mutant: Mutant, tests: list[Test]) -> Iterator[Test]:
        """To be read while the mutant is grafted."""
        clear_caches()
        function = function_with_new_body(mutant)
        if function is None:
            return iter(tests)
        original = FunctionType(function.__code__, function.__globals__)
        name = (mutant.path.name, ".".join(mutant.owner))

        def differs(call: Arguments) -> bool:
            if id(call) not in self._effects:
                self._effects[id(call)] = effect(original, call)
            return effect(function, call) != self._effects[id(call)]

        def is_reached(test: Test) -> bool:
            return name not in test.calls or any(map(differs, test.calls[name]))

        return filter(is_reached, tests)

    def _covering(self, mutant: Mutant) -> list[Test]:
        for lines in _lines_that_show(mutant):
            if tests := [test for test in self._tests if not test.lines.isdisjoint(lines)]:
                return tests
        return self._tests


def _lines_that_show(mutant: Mutant) -> Iterator[set[tuple[str, int]]]:
    """Its own; failing that its function's; for a constant or a default, those that name it."""
    for numbers in (mutant.lines, mutant.owner_lines):
        if mutant.original.lstrip().startswith("def "):
            yield {(mutant.path.name, number) for number in numbers}
    name = re.compile(rf"\b{mutant.owner[-1]}\b")
    yield {
        (path.name, number)
        for path in PACKAGE.rglob("*.py")
        for number, line in enumerate(path.read_text().splitlines(), 1)
        if name.search(line)
    }


def main() -> None:
    paths = [PACKAGE / f"{name}.py" for name in sys.argv[1:]] or sorted(PACKAGE.rglob("[!_]*.py"))
    if missing := [str(path) for path in paths if not path.is_file()]:
        sys.exit(f"mutate: there is no {', '.join(missing)}")
    MEMORY.mkdir(exist_ok=True)
    tests = load_tests()
    trial, total, left = Trial(tests), 0, 0
    for path in paths:
        mutants = list(mutants_of(path))
        total += len(mutants)
        for each in trial.survivors(path, mutants):
            left += 1
            old, new = (" ".join(text.split()) for text in (each.old, each.new))
            print(f"{path}:{each.lines.start}: {old}  =>  {new}", flush=True)
        print(f"{path.stem}: {len(mutants)} mutants, {time.process_time():.0f} s", file=sys.stderr)
    if broken := [test.name for test in tests if not test.passes()]:
        sys.exit(f"mutate: a mutant outlasted its turn, for these now fail: {broken}")
    print(f"{total} mutants, {total - left} killed, {left} survived, by {len(tests)} tests")


if __name__ == "__main__":
    main()
