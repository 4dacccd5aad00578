"""How the daemon is. Any thread may ask, and gets an answer even if the event loop hangs."""

import asyncio
import time
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import accumulate
from typing import TYPE_CHECKING

from mcc.core import Outcome
from mcc.daemon.configuration import Configuration
from mcc.daemon.health.event_log import BOUNDS_SECONDS, EventLog
from mcc.daemon.leadership.leader_work import LeaderWork
from mcc.daemon.reloading import Reloader
from mcc.daemon.tasks import Tasks
from mcc.daemon.upkeep.free_space import free_bytes
from mcc.store import StoreError, StoreReader

if TYPE_CHECKING:
    from mcc.store.leadership.election import Election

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


@dataclass(frozen=True, slots=True)
class Traffic:
    """What only the running daemon knows of its links and deliveries. A standby has none."""

    link_up: dict[str, bool]
    last_received: dict[str, float]
    link_in_use: dict[str, str]
    failing: frozenset[str]


class NotLeadingError(Exception):
    """This daemon takes no action at present. The text says why, and who does."""


class Status:
    def __init__(
        self, reloader: Reloader, event_log: EventLog, tasks: Tasks, election: "Election | None"
    ) -> None:
        self.leader: LeaderWork | None = None
        """While it leads."""
        self.is_handing_over = False
        self.outage: str | None = None
        """What a standby last found wrong with the store, until a commit is known to work."""
        self.loop: asyncio.AbstractEventLoop | None = None
        self._reloader = reloader
        self._election = election
        self._event_log = event_log
        self._tasks = tasks
        self._settings = reloader.configuration.settings.store
        self._reader = StoreReader(self._settings)
        self._started = time.time()
        self._last_beat = time.monotonic()

    @property
    def configuration(self) -> Configuration:
        return self._reloader.configuration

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
        leader, lead = self.leader, self.leadership()
        if leader is None or not lead.is_leader:
            return f"This daemon is a standby, and {lead.leader or 'no daemon'} leads."
        if self.is_handing_over:
            return "The daemon is handing over."
        inlets = {
            name: its for name, its in leader.connections.link_loops.items() if its.takes_input
        }
        if not any(link_loop.is_open for link_loop in inlets.values()):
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

    def store_is_away(self) -> bool:
        """Known not even to answer reads, so that nobody need wait to find that out."""
        return bool(self._election and self._election.problem)

    def require_duty(self) -> LeaderWork:
        """Raises `NotOnDutyError`."""
        leader, lead = self.leader, self.leadership()
        if leader is None or not lead.is_leader:
            raise NotLeadingError(
                f"This daemon is a standby, and {lead.leader or 'no daemon'} leads."
            )
        if self.is_handing_over or self._tasks.stopping.is_set():
            raise NotLeadingError("The daemon is stopping or handing over.")
        if problem := self._store_problem():
            raise NotLeadingError(f"The store cannot be written: {problem}.")
        return leader

    def command(self, text: str, origin: str, *, preview: bool = False) -> Future[Outcome]:
        """Raises `NotOnDutyError`. If the term ends meanwhile, the future never resolves."""
        pipeline = self.require_duty().pipeline
        if self.loop is None:
            raise NotLeadingError("The daemon is starting.")
        work = pipeline.preview(text) if preview else pipeline.command(text, origin)
        return asyncio.run_coroutine_threadsafe(work, self.loop)

    def traffic(self) -> Traffic:
        leader = self.leader
        link_loops = leader.connections.link_loops if leader else {}
        delivery_loops = dict(leader.connections.delivery_loops) if leader else {}
        return Traffic(
            {name: link_loop.is_up for name, link_loop in link_loops.items()},
            dict(self._event_log.last_received),
            {name: delivery_loop.link_in_use for name, delivery_loop in delivery_loops.items()},
            frozenset(
                name for name, delivery_loop in delivery_loops.items() if delivery_loop.failing
            ),
        )

    def _store_problem(self) -> str | None:
        leader, election = self.leader, self._election
        return (election.problem if election else None) or (
            leader.pipeline.store_problem if leader else self.outage
        )

    def figures(self) -> Figures:
        """Blocks on the store, through a connection of its own."""
        event_log, leader = self._event_log, self.leader
        link_loops = leader.connections.link_loops if leader else {}
        inlets = [name for name, link_loop in link_loops.items() if link_loop.takes_input]
        destinations = dict.fromkeys(list(leader.connections.delivery_loops if leader else ()), 0)
        waiting: dict[str, int] = {}
        oldest: dict[str, float] = {}
        with suppress(StoreError):  # Better no figure than a queue that seems empty.
            if self.store_is_away():
                raise StoreError  # A scrape must not wait for a database that is known to be away.
            backlogs, now = self._reader.backlogs(), datetime.now(UTC)
            waiting = destinations | {its.destination: its.waiting for its in backlogs}
            oldest = {**destinations} | {
                its.destination: max((now - its.since).total_seconds(), 0) for its in backlogs
            }
        free = None
        with suppress(OSError):
            free = None if self._election else free_bytes(self._settings.path)
        counts = accumulate(list(event_log.processing))
        return Figures(
            store_available=self._store_problem() is None,
            disk_free_bytes=free,
            link_up={name: link_loop.is_up for name, link_loop in link_loops.items()},
            received=dict.fromkeys(inlets, 0) | dict(event_log.received),
            last_received={
                name: event_log.last_received.get(name, self._started) for name in inlets
            },
            refused=event_log.refused,
            decisions=dict(event_log.decisions),
            delivered=destinations | dict(event_log.deliveries),
            alarms=dict(event_log.alarms),
            waiting=waiting,
            oldest_seconds=oldest,
            processed_within=dict(zip((*BOUNDS_SECONDS, float("inf")), counts, strict=True)),
            processing_seconds=event_log.processing_seconds,
        )
