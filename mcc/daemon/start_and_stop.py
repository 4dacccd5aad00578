"""The daemon's life: it starts, reloads and stops."""

import asyncio
from typing import TYPE_CHECKING, NoReturn

import structlog

from mcc.daemon.configuration import Configuration
from mcc.daemon.health import systemd
from mcc.daemon.health.event_log import EventLog
from mcc.daemon.health.status import Status
from mcc.daemon.intake.inputs import Work
from mcc.daemon.leadership.failover import Failover
from mcc.daemon.leadership.leader_work import LeaderWork
from mcc.daemon.reloading import Reloader
from mcc.daemon.tasks import Tasks
from mcc.store import Store

if TYPE_CHECKING:
    from mcc.store.leadership.election import Election

log = structlog.get_logger()


class Daemon:
    def __init__(self, configuration: Configuration, store: "Store | Election") -> None:
        """With a store of its own it leads at once. Raises `StoreUnavailableError`."""
        event_log = EventLog()
        self._tasks = tasks = Tasks()
        self._reloader = reloader = Reloader(configuration)
        self._election = None if isinstance(store, Store) else store
        self.status = Status(reloader, event_log, tasks, self._election)
        self._role: LeaderWork | Failover
        if isinstance(store, Store):
            self._role = self.status.leader = LeaderWork(
                reloader, store, event_log, Tasks(tasks), Work()
            )
        else:
            self._role = Failover(store, reloader, event_log, tasks, self.status)

    def stop(self) -> None:
        self._tasks.stopping.set()

    def reload(self) -> None:
        """Asked during the start or another reload, it follows that."""
        self._reloader.wanted.set()

    async def run(self) -> bool:
        """Runs until stopped. False if that was because a task died. Raises `StoreError`."""
        self._reloader.warn_of_stand_in()
        self.status.loop = asyncio.get_running_loop()
        try:
            self._tasks.start("heartbeat", self._beat())
            self._tasks.start("word of stopping", self._tell_of_stopping())
            if isinstance(self._role, LeaderWork):
                await self._lead_alone(self._role)
            else:
                await self._role.run()
        finally:
            await self._tasks.end_all()
        return not self._tasks.died

    async def _lead_alone(self, leader: LeaderWork) -> None:
        try:
            leader.start()
            await self._tasks.stopping.wait()
            if not self._tasks.died:
                log.info("stopping")
                await leader.wind_down()
        finally:
            await leader.end()

    async def _beat(self) -> NoReturn:
        """On the event loop, so that it stops if the loop hangs."""
        seconds = systemd.heartbeat_seconds()
        while True:
            self.status.beat()
            if self._election and (term := self._election.term):
                term.touch()
            systemd.notify("WATCHDOG=1")
            await asyncio.sleep(seconds)

    async def _tell_of_stopping(self) -> None:
        await self._tasks.stopping.wait()
        systemd.notify("STOPPING=1")
        await asyncio.Event().wait()
