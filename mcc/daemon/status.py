"""How the daemon is. Any thread may ask, and gets an answer even if the event loop hangs."""

import time
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import accumulate
from typing import TYPE_CHECKING

from mcc.daemon.disk import free_bytes
from mcc.daemon.duty import Duty
from mcc.daemon.reporter import BOUNDS_SECONDS, Reporter
from mcc.daemon.tasks import Tasks
from mcc.settings.daemon import StoreSettings
from mcc.store import StoreError, StoreReader

if TYPE_CHECKING:
    from mcc.store.election import Election

HUNG_SECONDS = 10


@dataclass(frozen=True, slots=True)
class Leadership:
    """On SQLite there is one daemon, which leads, and has no name or epoch."""

    is_leader: bool
    node: str | None = None
    """This daemon, as `host:pid`."""
    leader: str | None = None
    """None while no daemon leads, or the database cannot be asked."""
    epoch: int | None = None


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
    def __init__(
        self, settings: StoreSettings, reporter: Reporter, tasks: Tasks, election: "Election | None"
    ) -> None:
        self.duty: Duty | None = None
        """While it leads."""
        self.is_handing_over = False
        self._election = election
        self._reporter = reporter
        self._tasks = tasks
        self._settings = settings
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
        if problem := self._store_problem():
            return f"The store cannot be written: {problem}."
        duty, lead = self.duty, self.leadership()
        if duty is None or not lead.is_leader:
            return f"This daemon is a standby, and {lead.leader or 'no daemon'} leads."
        if self.is_handing_over:
            return "The daemon is handing over."
        inlets = {name: its for name, its in duty.switchboard.keepers.items() if its.takes_input}
        if not any(keeper.is_open for keeper in inlets.values()):
            return f"No link that takes input is open: {', '.join(inlets) or 'there is none'}."
        return None

    def leadership(self) -> Leadership:
        if (election := self._election) is None:
            return Leadership(is_leader=True)
        node, term, seen = election.node, election.term, election.seen
        if term and not term.why_over:
            return Leadership(True, node.name, node.name, term.epoch)
        if not term and seen and seen.leader and seen.leader != node:
            return Leadership(False, node.name, seen.leader.name, seen.epoch)
        return Leadership(False, node.name)

    def _store_problem(self) -> str | None:
        duty, election = self.duty, self._election
        return (election.problem if election else None) or (
            duty.pipeline.store_problem if duty else None
        )

    def figures(self) -> Figures:
        """Blocks on the store, through a connection of its own."""
        reporter, duty = self._reporter, self.duty
        keepers = duty.switchboard.keepers if duty else {}
        inlets = [name for name, keeper in keepers.items() if keeper.takes_input]
        destinations = dict.fromkeys(list(duty.switchboard.couriers if duty else ()), 0)
        waiting: dict[str, int] = {}
        oldest: dict[str, float] = {}
        with suppress(StoreError):  # Better no figure than a queue that seems empty.
            if self._election and self._election.problem:
                raise StoreError  # A scrape must not wait for a database that is known to be away.
            backlogs, now = self._reader.backlogs(), datetime.now(UTC)
            waiting = destinations | {its.destination: its.waiting for its in backlogs}
            oldest = {**destinations} | {
                its.destination: max((now - its.since).total_seconds(), 0) for its in backlogs
            }
        free = None
        with suppress(OSError):
            free = None if self._election else free_bytes(self._settings.path)
        counts = accumulate(list(reporter.processing))
        return Figures(
            store_available=self._store_problem() is None,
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
