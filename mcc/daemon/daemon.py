"""The daemon's life: it starts, reloads and stops."""

import asyncio
from typing import TYPE_CHECKING, NoReturn

import structlog

from mcc.daemon import systemd
from mcc.daemon.configuration import Configuration
from mcc.daemon.duty import Duty
from mcc.daemon.failover import Failover
from mcc.daemon.inputs import Work
from mcc.daemon.reloader import Reloader
from mcc.daemon.reporter import Reporter
from mcc.daemon.status import Status
from mcc.daemon.tasks import Tasks
from mcc.store import Store

if TYPE_CHECKING:
    from mcc.store.leadership.election import Election

log = structlog.get_logger()


class Daemon:
    def __init__(self, configuration: Configuration, store: "Store | Election") -> None:
        """With a store of its own it leads at once. Raises `StoreUnavailableError`."""
        reporter = Reporter()
        self._tasks = tasks = Tasks()
        self._reloader = reloader = Reloader(configuration)
        self._election = None if isinstance(store, Store) else store
        self.status = Status(reloader, reporter, tasks, self._election)
        self._role: Duty | Failover
        if isinstance(store, Store):
            self._role = self.status.duty = Duty(reloader, store, reporter, Tasks(tasks), Work())
        else:
            self._role = Failover(store, reloader, reporter, tasks, self.status)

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
            if isinstance(self._role, Duty):
                await self._lead_alone(self._role)
            else:
                await self._role.run()
        finally:
            await self._tasks.end_all()
        return not self._tasks.died

    async def _lead_alone(self, duty: Duty) -> None:
        try:
            duty.start()
            await self._tasks.stopping.wait()
            if not self._tasks.died:
                log.info("stopping")
                await duty.wind_down()
        finally:
            await duty.end()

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
