"""How the daemon is. Any thread may ask, and gets an answer even if the event loop hangs."""

import time
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import accumulate

from mcc.daemon.disk import free_bytes
from mcc.daemon.reporter import BOUNDS_SECONDS, Reporter
from mcc.daemon.switchboard import Switchboard
from mcc.daemon.tasks import Tasks
from mcc.store import StoreError, StoreReader

HUNG_SECONDS = 10


@dataclass(frozen=True, slots=True)
class Figures:
    """Counts are since the start."""

    store_available: bool
    disk_free_bytes: int | None
    link_up: dict[str, bool]
    received: dict[str, int]
    last_received: dict[str, float]
    refused: int
    decisions: dict[str, int]
    delivered: dict[str, int]
    alarms: dict[str, int]
    waiting: dict[str, int]
    oldest_seconds: dict[str, float]
    processed_within: dict[float, int]
    """By a bound in seconds. The last is infinite."""
    processing_seconds: float


class Status:
    def __init__(self, switchboard: Switchboard, reporter: Reporter, tasks: Tasks) -> None:
        self._switchboard = switchboard
        self._reporter = reporter
        self._tasks = tasks
        self._settings = switchboard.configuration.settings.store
        self._reader = StoreReader(self._settings)
        self._started = time.time()
        self._last_beat = time.monotonic()

    def beat(self) -> None:
        self._last_beat = time.monotonic()

    def why_unhealthy(self) -> str | None:
        if self._tasks.died:
            return f"The task {self._tasks.died} has died."
        if (silence := time.monotonic() - self._last_beat) > HUNG_SECONDS:
            return f"The event loop has not run for {silence:.0f} seconds."
        return None

    def why_not_ready(self) -> str | None:
        if problem := self.why_unhealthy():
            return problem
        if self._tasks.stopping.is_set():
            return "The daemon is stopping."
        if problem := self._switchboard.pipeline.store_problem:
            return f"The store cannot be written: {problem}."
        inlets = {name: its for name, its in self._switchboard.keepers.items() if its.takes_input}
        if not any(keeper.is_open for keeper in inlets.values()):
            return f"No link that takes input is open: {', '.join(inlets) or 'there is none'}."
        return None

    def figures(self) -> Figures:
        """Blocks on the store, through a connection of its own."""
        reporter, keepers = self._reporter, self._switchboard.keepers
        inlets = [name for name, keeper in keepers.items() if keeper.takes_input]
        destinations = dict.fromkeys(list(self._switchboard.couriers), 0)
        waiting: dict[str, int] = {}
        oldest: dict[str, float] = {}
        with suppress(StoreError):  # Better no figure than a queue that seems empty.
            backlogs, now = self._reader.backlogs(), datetime.now(UTC)
            waiting = destinations | {its.destination: its.waiting for its in backlogs}
            oldest = {**destinations} | {
                its.destination: max((now - its.since).total_seconds(), 0) for its in backlogs
            }
        free = None
        with suppress(OSError):
            free = free_bytes(self._settings.path)
        counts = accumulate(list(reporter.processing))
        return Figures(
            store_available=self._switchboard.pipeline.store_problem is None,
            disk_free_bytes=free,
            link_up={name: keeper.is_up for name, keeper in keepers.items()},
            received=dict.fromkeys(inlets, 0) | dict(reporter.received),
            last_received={
                name: reporter.last_received.get(name, self._started) for name in inlets
            },
            refused=reporter.refused,
            decisions=dict(reporter.decisions),
            delivered=destinations | dict(reporter.deliveries),
            alarms=dict(reporter.alarms),
            waiting=waiting,
            oldest_seconds=oldest,
            processed_within=dict(zip((*BOUNDS_SECONDS, float("inf")), counts, strict=True)),
            processing_seconds=reporter.processing_seconds,
        )
