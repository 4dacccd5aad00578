"""The in-process tests, called directly, with the lines of the rules that each one runs."""

import gc
import inspect
import sys
import time
import zlib
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path
from types import FrameType, SimpleNamespace
from typing import Any
from unittest.mock import patch

import pytest

from mcc.core.centre import Centre
from mcc.settings import Settings, SettingsSource
from tools.mutate.calls import Arguments, snapshot

PACKAGE = Path("mcc/distribution")
TESTS = (
    "tests/distribution",
    "tests/core",
    "tests/messages",
    "tests/reports/test_suppression_causes.py",
)
# They are slow, and hardly touch an alert.
LEFT_OUT = ("system", "qms/test_announcing.py", "qms/test_criteria.py")


@dataclass(eq=False)
class Test:
    name: str
    key: int
    """Changes with the test's source."""
    case: int
    """Its place among the cases of one test function."""
    call: Callable[[], None]
    seconds: float = 0
    lines: set[tuple[str, int]] = field(default_factory=set)
    calls: dict[tuple[str, str], list[Arguments]] = field(default_factory=dict)
    """By file and function."""

    def passes(self) -> bool:
        try:
            self.call()
        except (Exception, pytest.fail.Exception):
            return False
        return True


def load_tests() -> list[Test]:
    """Leaves out those that need a fixture or are random."""
    collector = _Collector()
    options = ["--collect-only", "-qqq", "--assert=plain"]
    options += [f"--ignore=tests/core/{each}" for each in LEFT_OUT]
    if pytest.main([*options, *TESTS], plugins=[collector]):
        sys.exit("mutate: the tests could not be collected")
    _share_what_no_mutant_touches()
    gc.disable()  # All that is recorded stays.
    for test in collector.tests:
        _trace(test)
    gc.freeze()
    gc.enable()
    return [test for test in collector.tests if test.lines]


def clear_caches() -> None:
    for name, module in list(sys.modules.items()):
        if name.startswith(".".join(PACKAGE.parts)):
            for each in vars(module).values():
                if hasattr(each, "cache_clear") and each.__module__ == name:
                    each.cache_clear()


class _Collector:
    def __init__(self) -> None:
        self.tests: list[Test] = []

    def pytest_collection_finish(self, session: Any) -> None:
        cases: dict[object, int] = {}
        source = cache(inspect.getsource)
        for item in session.items:
            values = item.callspec.params if hasattr(item, "callspec") else {}
            needs_fixture = set(inspect.signature(item.obj).parameters) != set(values)
            if not (needs_fixture or hasattr(item.obj, "hypothesis")):
                cases[item.obj] = case = cases.get(item.obj, -1) + 1
                key = zlib.crc32((item.nodeid + source(item.obj)).encode())
                self.tests.append(Test(item.nodeid, key, case, partial(item.obj, **values)))


def _share_what_no_mutant_touches() -> None:
    """Loading the settings and building on them is much of a test's cost."""
    centres: dict[str, Centre] = {}

    def centre(settings: Settings) -> Centre:
        key = settings.model_dump_json()
        if key not in centres:
            centres[key] = Centre(settings)
        return copy(centres[key])

    @cache
    def source(*overrides: str) -> SimpleNamespace:
        return SimpleNamespace(load=cache(SettingsSource(None, list(overrides)).load))

    patch("tests.support.desk.SettingsSource", lambda _, overrides: source(*overrides)).start()
    patch("mcc.core.engine.Centre", centre).start()


def _trace(test: Test) -> None:
    folder = str(PACKAGE.resolve())

    def note(frame: FrameType, event: str, _: object) -> Any:
        code = frame.f_code
        if not code.co_filename.startswith(folder):
            return None
        file = code.co_filename[len(folder) + 1 :]
        if event == "call" and "<" not in code.co_qualname:
            test.calls.setdefault((file, code.co_qualname), []).append(
                snapshot(dict(frame.f_locals))
            )
        test.lines.add((file, frame.f_lineno))
        return note

    clear_caches()
    started = time.process_time()
    sys.settrace(note)
    passed = test.passes()
    sys.settrace(None)
    test.seconds = time.process_time() - started
    if not passed:
        sys.exit(f"mutate: {test.name} fails with no mutant")
