"""The one task that commits inputs, deliveries and alarms."""

import asyncio
import math
import time
import uuid
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import UTC, datetime
from typing import NoReturn

import structlog

from mcc.core import Alarm, Core, Outcome
from mcc.core.state import ALL, DIVERSIONS, Diversions
from mcc.daemon.backoff import Backoff
from mcc.daemon.health.event_log import EventLog
from mcc.daemon.intake.deciding import Decider
from mcc.daemon.intake.inputs import Work, command_input, message_inputs
from mcc.links import Arrival, Parcel
from mcc.store import NotLeadingError, Store, StoreUnavailableError

log = structlog.get_logger()

# Timers follow the wall clock, which can jump, so it is read again at least this often.
LONGEST_SLEEP_SECONDS = 1.0
SHORTEST_SLEEP_SECONDS = 0.01

SHARING_SECONDS = 0.025
"""While inputs come closer together than this, a delivery waits as long to share their commit."""


class Pipeline:
    """Commits as soon as there is work. What comes during one commit shares the next.

    The core and the store run on the event loop's own thread. Decisions are made one after
    another in any case, and a hand-over to another thread would only add to their delay.
    """

    def __init__(
        self, core: Core, store: Store, wake: Callable[[str], None], event_log: EventLog
    ) -> None:
        self._decider = Decider(core, store, wake, event_log)
        self._event_log = event_log
        self._store = store
        self._wake = wake
        self._work = Work()
        self._committing = Work()
        self._has_work = asyncio.Event()
        self._committed = asyncio.Event()
        self._accepting = asyncio.Event()
        self._accepting.set()
        self._untold: list[Alarm] = []
        self._queues_are_known = False
        self._last_input_at = self._busy_until = -math.inf
        self._shared_commit: asyncio.TimerHandle | None = None
        self.diversions = Diversions()
        """As committed."""
        self.store_problem: str | None = None
        """Why nothing is acknowledged at present."""

    def use(self, core: Core) -> None:
        """From the next commit on."""
        self._decider.core = core

    def take_up(self, work: Work) -> None:
        """What `left_over` gave in an earlier term. Before `run`."""
        self._work.inputs += work.inputs
        self._work.alarms += work.alarms

    def left_over(self) -> Work:
        """After `run`: what is not known to be committed.

        A link with no acknowledgement would not offer its messages again. One that is stored
        after all is known by its digest. A command's file comes again by itself.
        """
        self._tell_alarms()
        first, last = self._committing, self._work
        messages = [item for item in first.inputs + last.inputs if item.entry.kind == "message"]
        return Work(messages, first.deliveries + last.deliveries, first.alarms + last.alarms)

    async def halt_unless_leading(self) -> None:
        """A daemon that wakes from a freeze runs each task once more before it can end them."""
        if not self._store.is_ours:
            await asyncio.Event().wait()

    async def accept(self, link: str, arrivals: Sequence[Arrival]) -> None:
        """Returns once the arrivals and their whole effect are on disk."""
        await self._accepting.wait()
        started = time.monotonic()
        if started - self._last_input_at < SHARING_SECONDS:
            self._busy_until = started + SHARING_SECONDS
        self._last_input_at = started
        inputs = [item for arrival in arrivals for item in message_inputs(link, arrival)]
        self._work.inputs += inputs
        await self.flush()
        if inputs:
            self._event_log.accepted(link, len(inputs), time.monotonic() - started)

    async def command(self, text: str, origin: str, link: str = "api") -> Outcome:
        """Carries out a command, given as JSON. Returns once its whole effect is on disk."""
        await self._accepting.wait()
        arrival = Arrival(origin, text.encode(errors="backslashreplace"), datetime.now(UTC))
        item = command_input(link, arrival, ticket=uuid.uuid4().hex)
        self._work.inputs.append(item)
        await self.flush()
        return item.outcomes[-1]

    async def preview(self, text: str) -> Outcome:
        """What `command` would decide now. Here, since the core is not for two threads at once."""
        try:
            with self._store.batch() as batch:
                return self._decider.core.command(text, datetime.now(UTC), batch)
        except StoreUnavailableError as error:
            self.store_failed(error)
            raise

    async def accept_command(self, arrival: Arrival, ticket: str) -> None:
        """As `command`, for a file. It has no effect if the inbox knows its ticket."""
        await self._accepting.wait()
        self._work.inputs.append(command_input("commands", arrival, ticket))
        await self.flush()

    async def mark_delivered(
        self, destination: str, link: str, parcels: Sequence[Parcel], *, can_wait: bool = False
    ) -> None:
        """It `can_wait` if the queue is empty: whatever fills it again comes with a commit."""
        self._work.deliveries.append(([parcel.id for parcel in parcels], link, datetime.now(UTC)))
        if not (can_wait and time.monotonic() < self._busy_until):
            self._has_work.set()
        elif self._shared_commit is None:
            loop = asyncio.get_running_loop()
            self._shared_commit = loop.call_later(SHARING_SECONDS, self._has_work.set)
        await self._next_commit()
        self._event_log.delivered(destination, link, parcels)

    def raise_alarm(self, kind: str, text: str) -> None:
        """It is logged and counted once stored, or at once while it cannot be."""
        alarm = Alarm(kind, text)
        self._work.alarms.append((alarm, datetime.now(UTC)))
        self._untold.append(alarm)
        self._has_work.set()
        if self.store_problem:
            self._tell_alarms()

    def store_failed(self, error: StoreUnavailableError) -> None:
        """The store counts as unavailable until a commit succeeds, if only that of the alarm."""
        was_available, self.store_problem = self.store_problem is None, str(error)
        # A commit that seemed to fail may have filled queues that nobody was told of.
        self._queues_are_known = False
        if was_available and not isinstance(error, NotLeadingError):
            log.error("store_unavailable", problem=str(error))
            text = f"The store cannot be written, and nothing is acknowledged: {error}"
            self.raise_alarm("store_unavailable", text)

    def stop_accepting(self) -> None:
        """Later arrivals are never acknowledged, and so stay with their senders."""
        self._accepting.clear()

    async def flush(self) -> None:
        self._has_work.set()
        await self._next_commit()

    async def _next_commit(self) -> None:
        await self._committed.wait()
        await self.halt_unless_leading()

    async def run(self) -> NoReturn:
        self._has_work.set()  # The first commit runs the timers that fell due meanwhile.
        while True:
            await self._until_work_or_timer()
            self._has_work.clear()
            if self._shared_commit:
                self._shared_commit.cancel()
                self._shared_commit = None
            self._committing, self._work = self._work, Work()
            committed, self._committed = self._committed, asyncio.Event()
            await self._commit()
            committed.set()

    async def _until_work_or_timer(self) -> None:
        due = self._decider.next_due
        while due and not self._has_work.is_set():
            seconds = max((due - datetime.now(UTC)).total_seconds(), SHORTEST_SLEEP_SECONDS)
            with suppress(TimeoutError):
                async with asyncio.timeout(min(seconds, LONGEST_SLEEP_SECONDS)):
                    await self._has_work.wait()
            if due <= datetime.now(UTC):
                return
        await self._has_work.wait()

    async def _commit(self) -> None:
        """While the store is away nothing is acknowledged, so each link holds its backlog."""
        backoff = Backoff()
        has_command = any(item.entry.kind == "command" for item in self._committing.inputs)
        while True:
            try:
                self._decider.commit(self._committing)
                self._committing = Work()
                # Before any await, so that no delivery acts on a hold that is out of date.
                if has_command or not self._queues_are_known:
                    self._read_diversions()
                if not self._queues_are_known:
                    for destination in self._store.waiting_destinations():
                        self._wake(destination)
                    self._queues_are_known = True
                break
            except StoreUnavailableError as error:
                self.store_failed(error)
                await backoff.pause()
        self._tell_alarms()
        if self.store_problem:
            self.store_problem = None
            log.info("store_available")

    def _read_diversions(self) -> None:
        before, self.diversions = self.diversions, self._store.get(DIVERSIONS, ALL) or Diversions()
        for each in set(before.active) - set(self.diversions.active):
            self._wake(each.to)

    def _tell_alarms(self) -> None:
        for alarm in self._untold:
            self._event_log.alarm(alarm.kind, alarm.text)
        self._untold.clear()
