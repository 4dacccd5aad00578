"""Stands by and leads in turn, as the lease decides."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from typing import TYPE_CHECKING

import structlog

from mcc.core import Alarm
from mcc.daemon.health.event_log import EventLog
from mcc.daemon.health.status import Status
from mcc.daemon.intake.inputs import Work
from mcc.daemon.leadership.leader_work import LeaderWork
from mcc.daemon.reloading import Reloader
from mcc.daemon.tasks import Tasks
from mcc.settings import BadSettingError
from mcc.store import StoreError, StoreUnavailableError

if TYPE_CHECKING:
    from mcc.store.leadership.election import Election
    from mcc.store.leadership.term import Term

log = structlog.get_logger()

LOOK_SECONDS = 0.05


class Failover:
    def __init__(
        self,
        election: "Election",
        reloader: Reloader,
        event_log: EventLog,
        tasks: Tasks,
        status: Status,
    ) -> None:
        self._election = election
        self._reloader = reloader
        self._event_log = event_log
        self._tasks = tasks
        self._status = status
        self._changed = asyncio.Event()
        self._left_over = Work()

    async def run(self) -> None:
        """Until the daemon stops. Raises `StoreError` if it can never lead."""
        election, loop = self._election, asyncio.get_running_loop()

        def wake() -> None:
            with suppress(RuntimeError):  # The loop has closed.
                loop.call_soon_threadsafe(self._changed.set)

        election.on_change = wake
        election.start()
        reason = None
        try:
            while not self._must_end() and (term := await self._stand_by(reason)):
                try:
                    reason = await self._lead(term)
                finally:
                    if self._must_end():
                        election.hold_back(for_good=True)
                    election.finish(term)
            if election.fault:
                raise election.fault
        except StoreError as error:
            raise StoreError(f"store {election.database.name}: {error}") from error

    async def _stand_by(self, reason: str | None) -> "Term | None":
        """`reason` is why it stopped leading."""
        election, node = self._election, self._election.node.name
        if reason:
            log.warning("standby", node=node, reason=reason)
            await self._renew_links()
        else:
            await self._until(lambda: election.term or election.seen or election.problem)
            if not (election.term or self._must_end()):
                leader = (seen := election.seen) and seen.leader
                log.info("standby", node=node, leader=leader and leader.name)
        if not election.term:
            reloads = self._tasks.start("reloads", self._reloader.run(self._raise_alarm))
            await self._until(self._look_for_a_term)
            await self._tasks.end([reloads])
        return None if self._must_end() else election.term

    async def _lead(self, term: "Term") -> str:
        """Returns why it stopped."""
        if not term.follows_itself:
            self._left_over.deliveries.clear()  # The other leader has made them again.
        if old := term.taken_from:
            text = f"{old.name} let its lease run out, and {self._election.node.name} took it."
            self._raise_alarm("takeover", text)
        if (leader := await self._prepare(term)) is None:
            return term.why_over or "the daemon is stopping"
        self._left_over, self._status.outage = Work(), None
        self._status.leader = leader
        log.info("leading", epoch=term.epoch, node=self._election.node.name)
        try:
            leader.start()
            await self._until(lambda: term.why_over or term.handover_wanted)
            if not (term.why_over or self._tasks.died):
                log.info("stopping" if self._must_end() else "handing_over")
                self._status.is_handing_over = True
                await leader.wind_down()
            return term.why_over or "it has handed over"
        finally:
            self._status.leader, self._status.is_handing_over = None, False
            self._left_over = await leader.end()

    async def _prepare(self, term: "Term") -> LeaderWork | None:
        cached_sites = self._reloader.configuration.settings.store.cached_sites
        opening = asyncio.create_task(asyncio.to_thread(term.open_store, cached_sites))
        opening.add_done_callback(lambda _: self._changed.set())
        await self._until(opening.done)
        if not opening.done():
            term.end("the daemon is stopping")  # Which cuts a long migration short.
        try:
            store = await opening
            return LeaderWork(
                self._reloader, store, self._event_log, Tasks(self._tasks), self._left_over
            )
        except StoreUnavailableError as error:
            term.end(str(error))
        # So that a standby which can do better gets its turn.
        self._election.hold_back()
        return None

    async def _renew_links(self) -> None:
        """The old ones remember a time that another leader may since have moved on from."""
        with suppress(BadSettingError):  # A secret has gone. The old links still have it.
            renewed = await asyncio.to_thread(self._reloader.configuration.with_new_links)
            self._reloader.configuration = renewed

    def _look_for_a_term(self) -> "Term | None":
        """It also tells of an outage, and of its end."""
        election, status = self._election, self._status
        term, problem, seen = election.term, election.problem, election.seen
        if problem and not status.outage:
            log.error("store_unavailable", problem=problem)
            text = f"The store cannot be written, and nothing is acknowledged: {problem}"
            self._raise_alarm("store_unavailable", text)
        if problem:
            status.outage = problem
        # A primary with no synchronous standby answers reads. Only a live lease proves a commit.
        elif status.outage and (term or (seen and seen.leader)):
            log.info("store_available")
            status.outage = None
        return term

    def _raise_alarm(self, kind: str, text: str) -> None:
        """It is logged and counted now, and stored when this daemon next leads."""
        self._event_log.alarm(kind, text)
        self._left_over.alarms.append((Alarm(kind, text), datetime.now(UTC)))

    def _must_end(self) -> bool:
        return self._tasks.stopping.is_set() or self._election.fault is not None

    async def _until(self, condition: Callable[[], object]) -> None:
        """Or until the daemon must end. A lease runs out with no event, hence the time limit."""
        while not (condition() or self._must_end()):
            with suppress(TimeoutError):
                async with asyncio.timeout(LOOK_SECONDS):
                    await self._changed.wait()
            self._changed.clear()
