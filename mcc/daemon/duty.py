"""All that only a leader does. It is built afresh for each term, so nothing cached outlives one."""

import asyncio
import os
from contextlib import suppress
from dataclasses import replace
from typing import NoReturn

import structlog

from mcc.daemon.assessor import Assessor
from mcc.daemon.clerk import Clerk
from mcc.daemon.housekeeper import Housekeeper
from mcc.daemon.inputs import Work
from mcc.daemon.overdue import OverdueWatch
from mcc.daemon.reloader import Reloader
from mcc.daemon.reporter import Reporter
from mcc.daemon.self_monitoring import SelfMonitoring
from mcc.daemon.switchboard import Switchboard
from mcc.daemon.tasks import Tasks
from mcc.store import Store

log = structlog.get_logger()

STOP_SECONDS = 3
"""How long deliveries may go on after the signal to stop. The rest wait in the outbox."""

HEAD_START_SECONDS = 1
"""How long the links wait, at start, for the commands that were queued in the meantime."""

OPENING_SECONDS = 20
"""How long a link that neither opens nor fails may delay the word that the daemon is ready."""


class Duty:
    def __init__(
        self, reloader: Reloader, store: Store, reporter: Reporter, tasks: Tasks, left_over: Work
    ) -> None:
        """`left_over` is what an earlier term did not commit. Raises `StoreUnavailableError`."""
        configuration = reloader.configuration
        self._reloader = reloader
        self._tasks = tasks
        self.switchboard = Switchboard(configuration, store, reporter, tasks)
        self.pipeline = self.switchboard.pipeline
        self._clerk = Clerk(configuration.wiring.commands, self.pipeline)
        self._overdue = OverdueWatch(self.switchboard.couriers, store, self.pipeline)
        self._housekeeper = Housekeeper(configuration.settings.store, store, self.pipeline)
        self._assessor = Assessor(self.switchboard, store)
        self._monitoring = reporter.listener = SelfMonitoring(reloader, store, self.pipeline)
        self._opening: asyncio.Task[None] | None = None
        if left_over.deliveries:
            # Before any new message, which could get the ID of one that a database has lost.
            with store.batch() as batch:
                for delivery in left_over.deliveries:
                    batch.mark_delivered(*delivery)
        self.pipeline.take_up(replace(left_over, deliveries=[]))

    def start(self) -> None:
        self._tasks.start("clock and disk", self._housekeeper.watch())
        self._tasks.start("pipeline", self.pipeline.run())
        self._tasks.start("commands", self._clerk.run())
        self._opening = self._tasks.start("reloads", self._open_and_reload())

    async def wind_down(self) -> None:
        """Takes no more input, and lets what is under way finish."""
        await self._tasks.end([self._opening] if self._opening else [])
        self.pipeline.stop_accepting()
        with suppress(TimeoutError):
            async with asyncio.timeout(STOP_SECONDS):
                await self.pipeline.flush()
                for courier in list(self.switchboard.couriers.values()):
                    await courier.resting.wait()

    async def end(self) -> Work:
        """Closes the links. Returns what is not known to be committed."""
        await self._tasks.end_all()
        return self.pipeline.left_over()

    async def _open_and_reload(self) -> NoReturn:
        with suppress(TimeoutError):
            async with asyncio.timeout(HEAD_START_SECONDS):
                await self._clerk.caught_up.wait()
        self.switchboard.open_links()
        self._tasks.start("overdue alerts", self._overdue.run())
        self._tasks.start("self-monitoring", self._monitoring.run())
        self._tasks.start("pruning", self._housekeeper.prune())
        self._tasks.start("QMS watch", self._assessor.keep_watch())
        self._tasks.start("QMS figures", self._assessor.run())
        keepers = self.switchboard.keepers
        with suppress(TimeoutError):
            async with asyncio.timeout(OPENING_SECONDS):
                for keeper in keepers.values():
                    await keeper.tried.wait()
        links = {name: "up" if its.is_open else "down" for name, its in keepers.items()}
        name = self.switchboard.configuration.core.name
        log.info("ready", mcc=name, pid=os.getpid(), links=links)
        await self._reloader.run(self.pipeline.raise_alarm, self.switchboard.change_to)
