"""The daemon's life: it starts, reloads and stops."""

import asyncio
import os
from contextlib import suppress
from typing import NoReturn

import structlog

from mcc.daemon import logs, systemd
from mcc.daemon.background import giving_way
from mcc.daemon.clerk import Clerk
from mcc.daemon.configuration import Configuration
from mcc.daemon.housekeeper import Housekeeper
from mcc.daemon.overdue import OverdueWatch
from mcc.daemon.reporter import Reporter
from mcc.daemon.status import Status
from mcc.daemon.switchboard import Switchboard
from mcc.daemon.tasks import Tasks
from mcc.settings import SettingsError
from mcc.store import Store

log = structlog.get_logger()

STOP_SECONDS = 3
"""How long deliveries may go on after the signal to stop. The rest wait in the outbox."""

HEAD_START_SECONDS = 1
"""How long the links wait, at start, for the commands that were queued in the meantime."""

OPENING_SECONDS = 20
"""How long a link that neither opens nor fails may delay the word that the daemon is ready."""


class Daemon:
    def __init__(self, configuration: Configuration, store: Store) -> None:
        reporter = Reporter()
        self._tasks = Tasks()
        self._switchboard = Switchboard(configuration, store, reporter, self._tasks)
        self._pipeline = self._switchboard.pipeline
        self._clerk = Clerk(configuration.wiring.commands, self._pipeline)
        self._overdue = OverdueWatch(self._switchboard.couriers, store, self._pipeline)
        self._housekeeper = Housekeeper(configuration.settings.store, store, self._pipeline)
        self._reload_wanted = asyncio.Event()
        self.status = Status(self._switchboard, reporter, self._tasks)

    def stop(self) -> None:
        self._tasks.stopping.set()

    def reload(self) -> None:
        """Asked during the start or another reload, it follows that."""
        self._reload_wanted.set()

    async def run(self) -> bool:
        """Runs until stopped. False if that was because a task died."""
        tasks = self._tasks
        self._warn_of_stand_in()
        try:
            tasks.start("heartbeat", self._beat())
            tasks.start("clock and disk", self._housekeeper.watch())
            tasks.start("pipeline", self._pipeline.run())
            tasks.start("commands", self._clerk.run())
            with suppress(TimeoutError):
                await asyncio.wait_for(self._clerk.caught_up.wait(), HEAD_START_SECONDS)
            self._switchboard.open_links()
            reloads = tasks.start("reloads", self._announce_and_reload())
            tasks.start("overdue alerts", self._overdue.run())
            tasks.start("pruning", self._housekeeper.prune())
            await tasks.stopping.wait()
            systemd.notify("STOPPING=1")
            await tasks.end([reloads])
            if not tasks.died:
                await self._wind_down()
        finally:
            await tasks.end_all()
        return not tasks.died

    async def _beat(self) -> NoReturn:
        """On the event loop, so that it stops if the loop hangs."""
        seconds = systemd.heartbeat_seconds()
        while True:
            self.status.beat()
            systemd.notify("WATCHDOG=1")
            await asyncio.sleep(seconds)

    async def _announce_and_reload(self) -> NoReturn:
        keepers = self._switchboard.keepers
        with suppress(TimeoutError):
            async with asyncio.timeout(OPENING_SECONDS):
                for keeper in keepers.values():
                    await keeper.tried.wait()
        links = {name: "up" if its.is_open else "down" for name, its in keepers.items()}
        name = self._switchboard.configuration.core.name
        log.info("ready", mcc=name, pid=os.getpid(), links=links)
        while True:
            systemd.notify("READY=1")
            await self._reload_wanted.wait()
            self._reload_wanted.clear()
            systemd.notify_reloading()
            await self._reload()

    async def _reload(self) -> None:
        old = self._switchboard.configuration
        try:
            new = await asyncio.to_thread(giving_way()(old.reread))
        except Exception as error:
            problem = "; ".join(str(error).splitlines())
            if not isinstance(error, SettingsError):
                log.error("crashed", exc_info=error)
                problem = f"{old.source.file}: {type(error).__name__}: {problem}"
            self._pipeline.raise_alarm("reload_failed", f"The old configuration stays. {problem}")
            return
        changes = await self._switchboard.change_to(new)
        logs.apply(new.settings.log)
        self._warn_of_stand_in()
        log.info("reloaded", **changes)

    def _warn_of_stand_in(self) -> None:
        if self._switchboard.configuration.core.map_is_stand_in:
            log.warning("map_is_stand_in", text="The map is a stand-in, not the official regions.")

    async def _wind_down(self) -> None:
        log.info("stopping")
        self._pipeline.stop_accepting()
        with suppress(TimeoutError):
            async with asyncio.timeout(STOP_SECONDS):
                await self._pipeline.flush()
                for courier in list(self._switchboard.couriers.values()):
                    await courier.resting.wait()
