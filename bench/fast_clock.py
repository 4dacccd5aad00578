"""`mcc run` on a clock that another process can put forward. The daemon itself has no such switch.

The monotonic clock that it checks the date against moves too, so it sees time pass and no jump.
"""

import importlib
import mmap
import pkgutil
import sys
import time
from datetime import UTC, datetime, timedelta, tzinfo
from functools import partial
from pathlib import Path

from mcc.drills.local_daemon import LocalDaemon

_FILE = "clock"
_SECONDS_BYTES = 8
_READERS_OF_THE_CLOCK = ("mcc.daemon", "mcc.links.spool")


class Clock:
    def __init__(self, folder: Path) -> None:
        with (folder / _FILE).open("r+b") as file:
            self._shared = memoryview(mmap.mmap(file.fileno(), _SECONDS_BYTES)).cast("q")

    @property
    def ahead(self) -> timedelta:
        return timedelta(seconds=self._shared[0])

    def advance(self, step: timedelta) -> None:
        self._shared[0] += round(step.total_seconds())

    def read_both(self) -> tuple[datetime, float]:
        ahead = self.ahead
        return datetime.now(UTC) + ahead, time.monotonic() + ahead.total_seconds()


class FastDaemon(LocalDaemon):
    def start(self) -> None:
        (self.folder / _FILE).write_bytes(bytes(_SECONDS_BYTES))
        self._command = [sys.executable, "-P", __file__, "run", "."]
        super().start()


def _run_daemon(clock: Clock) -> None:
    from mcc.cli.app import main
    from mcc.daemon.upkeep import periodic
    from mcc.daemon.upkeep.clock import ClockWatch

    class Ahead(datetime):
        @classmethod
        def now(cls, tz: tzinfo | None = None) -> datetime:  # type: ignore[override]
            return datetime.now(tz) + clock.ahead

    for package in map(importlib.import_module, _READERS_OF_THE_CLOCK):
        for found in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            names = vars(importlib.import_module(found.name))
            if names.get("datetime") is datetime:
                names["datetime"] = Ahead
    vars(periodic).update(
        ClockWatch=partial(ClockWatch, read_clocks=clock.read_both),
        PRUNE_SECONDS=0.25,
        STEP_PAUSE_SECONDS=0.001,
    )
    main()


if __name__ == "__main__":
    _run_daemon(Clock(Path()))
