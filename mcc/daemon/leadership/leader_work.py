"""All that only a leader does. It is built afresh for each term, so nothing cached outlives one."""

import asyncio
import os
from contextlib import suppress
from dataclasses import replace
from typing import NoReturn

import structlog

from mcc.daemon.delivery.connections import Connections
from mcc.daemon.delivery.overdue import OverdueWatch
from mcc.daemon.health.event_log import EventLog
from mcc.daemon.health.self_monitoring import SelfMonitoring
from mcc.daemon.intake.command_polling import CommandPolling
from mcc.daemon.intake.inputs import Work
from mcc.daemon.reloading import Reloader
from mcc.daemon.tasks import Tasks
from mcc.daemon.upkeep.periodic import Upkeep
from mcc.daemon.upkeep.qms_figures import QmsFigures
from mcc.store import Store

log = structlog.get_logger()

STOP_SECONDS = 3
"""How long deliveries may go on after the signal to stop. The rest wait in the outbox."""

HEAD_START_SECONDS = 1
"""How long the links wait, at start, for the commands that were queued in the meantime."""

OPENING_SECONDS = 20
"""How long a link that neither opens nor fails may delay the word that the daemon is ready."""


class LeaderWork:
    def __init__(
        self, reloader: Reloader, store: Store, event_log: EventLog, tasks: Tasks, left_over: Work
    ) -> None:
        """`left_over` is what an earlier term did not commit. Raises `StoreUnavailableError`."""
        configuration = reloader.configuration
        self._reloader = reloader
        self._tasks = tasks
        self.connections = Connections(configuration, store, event_log, tasks)
        self.pipeline = self.connections.pipeline
        self._commands = CommandPolling(configuration.wiring.commands, self.pipeline)
        self._overdue = OverdueWatch(self.connections.delivery_loops, store, self.pipeline)
        self._upkeep = Upkeep(configuration.settings.store, store, self.pipeline)
        self._qms_figures = QmsFigures(self.connections, store)
        self._monitoring = event_log.listener = SelfMonitoring(reloader, store, self.pipeline)
        self._opening: asyncio.Task[None] | None = None
        if left_over.deliveries:
            # Before any new message, which could get the ID of one that a database has lost.
            with store.batch() as batch:
                for delivery in left_over.deliveries:
                    batch.mark_delivered(*delivery)
        self.pipeline.take_up(replace(left_over, deliveries=[]))

    def start(self) -> None:
        self._tasks.start("clock and disk", self._upkeep.watch())
        self._tasks.start("pipeline", self.pipeline.run())
        self._tasks.start("commands", self._commands.run())
        self._opening = self._tasks.start("reloads", self._open_and_reload())

    async def wind_down(self) -> None:
        """Takes no more input, and lets what is under way finish."""
        await self._tasks.end([self._opening] if self._opening else [])
        self.pipeline.stop_accepting()
        with suppress(TimeoutError):
            async with asyncio.timeout(STOP_SECONDS):
                await self.pipeline.flush()
                for delivery_loop in list(self.connections.delivery_loops.values()):
                    await delivery_loop.resting.wait()

    async def end(self) -> Work:
        """Closes the links. Returns what is not known to be committed."""
        await self._tasks.end_all()
        return self.pipeline.left_over()

    async def _open_and_reload(self) -> NoReturn:
        with suppress(TimeoutError):
            async with asyncio.timeout(HEAD_START_SECONDS):
                await self._commands.caught_up.wait()
        self.connections.open_links()
        self._tasks.start("overdue alerts", self._overdue.run())
        self._tasks.start("self-monitoring", self._monitoring.run())
        self._tasks.start("pruning", self._upkeep.prune())
        self._tasks.start("QMS watch", self._qms_figures.keep_watch())
        self._tasks.start("QMS figures", self._qms_figures.run())
        link_loops = self.connections.link_loops
        with suppress(TimeoutError):
            async with asyncio.timeout(OPENING_SECONDS):
                for link_loop in link_loops.values():
                    await link_loop.tried.wait()
        links = {name: "up" if its.is_open else "down" for name, its in link_loops.items()}
        name = self.connections.configuration.core.name
        log.info("ready", mcc=name, pid=os.getpid(), links=links)
        await self._reloader.run(self.pipeline.raise_alarm, self.connections.change_to)
