"""Starts the tasks, and stops them all when told to or when one dies."""

import asyncio
import gc
import os
import resource
import signal
from collections.abc import Coroutine
from contextlib import suppress
from pathlib import Path
from typing import Any

import structlog
import uvloop

from mcc.core import Core
from mcc.daemon.clerk import Clerk
from mcc.daemon.courier import Courier
from mcc.daemon.keeper import LinkKeeper
from mcc.daemon.logs import logging_to_stderr
from mcc.daemon.overdue import OverdueWatch
from mcc.daemon.pipeline import Pipeline
from mcc.daemon.wiring import Wiring
from mcc.links import make_link
from mcc.settings import Settings
from mcc.store import Store, open_store

log = structlog.get_logger()

STOP_SECONDS = 3
"""How long deliveries may go on after the signal to stop. The rest wait in the outbox."""

HEAD_START_SECONDS = 1
"""How long the links wait, at start, for the commands that were queued in the meantime."""


class Daemon:
    def __init__(self, core: Core, store: Store, wiring: Wiring) -> None:
        self._name = core.name
        self._delivery = core.centre.settings.delivery
        self._store = store
        self._wiring = wiring
        self._pipeline = Pipeline(core, store, self._wake)
        self._clerk = Clerk(wiring.commands, self._pipeline)
        self._links = {name: make_link(name, its, core.name) for name, its in wiring.links.items()}
        self._keepers = {
            name: LinkKeeper(name, link, self._pipeline) for name, link in self._links.items()
        }
        self._couriers: dict[str, Courier] = {}
        self._tasks: list[asyncio.Task[None]] = []
        self._stopping = asyncio.Event()
        self._failed = False

    def stop(self) -> None:
        self._stopping.set()

    async def run(self) -> bool:
        """Runs until stopped. False if that was because a task died."""
        try:
            self._start("pipeline", self._pipeline.run())
            self._start("commands", self._clerk.run())
            with suppress(TimeoutError):
                await asyncio.wait_for(self._clerk.caught_up.wait(), HEAD_START_SECONDS)
            for name, keeper in self._keepers.items():
                self._start(f"link {name}", keeper.run())
            self._start("start", self._announce(), lasting=False)
            overdue = OverdueWatch(self._couriers, self._delivery, self._store, self._pipeline)
            self._start("overdue alerts", overdue.run())
            for destination in self._store.waiting_destinations():
                self._wake(destination)
            await self._stopping.wait()
            if not self._failed:
                await self._wind_down()
        finally:
            for task in self._tasks:
                task.cancel()
            await asyncio.wait(self._tasks, timeout=STOP_SECONDS)
        return not self._failed

    async def _announce(self) -> None:
        for keeper in self._keepers.values():
            await keeper.tried.wait()
        links = {name: "up" if its.is_open else "down" for name, its in self._keepers.items()}
        log.info("ready", mcc=self._name, pid=os.getpid(), links=links)

    async def _wind_down(self) -> None:
        log.info("stopping")
        self._pipeline.stop_accepting()
        with suppress(TimeoutError):
            async with asyncio.timeout(STOP_SECONDS):
                await self._pipeline.flush()
                for courier in list(self._couriers.values()):
                    await courier.resting.wait()

    def _wake(self, destination: str) -> None:
        if destination not in self._couriers:
            links = {name: self._links[name] for name in self._wiring.links_to(destination)}
            courier = Courier(destination, links, self._delivery, self._store, self._pipeline)
            self._couriers[destination] = courier
            self._start(f"courier {destination}", self._deliver(courier, next(iter(links))))
        self._couriers[destination].wake()

    async def _deliver(self, courier: Courier, first_link: str) -> None:
        await self._keepers[first_link].tried.wait()
        await courier.run()

    def _start(self, name: str, work: Coroutine[Any, Any, None], *, lasting: bool = True) -> None:
        def ended(task: asyncio.Task[None]) -> None:
            error = None if task.cancelled() else task.exception()
            if error or (lasting and not self._stopping.is_set()):
                # Better a daemon that is seen to be dead, and restarted, than one that idles.
                log.critical("task_died", task=name, exc_info=error)
                self._failed = True
                self.stop()

        task = asyncio.create_task(work, name=name)
        task.add_done_callback(ended)
        self._tasks.append(task)


def run(settings: Settings, folder: Path) -> bool:
    """Runs until SIGTERM or SIGINT; False after a fault. Raises if it cannot start."""
    core = Core(settings, sees_all_traffic=True)
    wiring = Wiring(settings, folder)
    _allow_more_open_files()
    with open_store(settings.store) as store, logging_to_stderr(settings.log):
        if core.map_is_stand_in:
            log.warning("map_is_stand_in", text="The map is a stand-in, not the official regions.")
        stopped_cleanly = uvloop.run(_serve(core, store, wiring))
        log.info("stopped")
    return stopped_cleanly


async def _serve(core: Core, store: Store, wiring: Wiring) -> bool:
    daemon = Daemon(core, store, wiring)
    for number in (signal.SIGTERM, signal.SIGINT):
        asyncio.get_running_loop().add_signal_handler(number, daemon.stop)
    # What was loaded at start stays. Searching it for garbage would pause an alert each time.
    gc.freeze()
    gc.set_threshold(20_000)
    return await daemon.run()


def _allow_more_open_files() -> None:
    """Each destination of a spool holds a group of files open while they are synced."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = 10_000 if hard == resource.RLIM_INFINITY else min(10_000, hard)
    if 0 <= soft < wanted:
        with suppress(OSError, ValueError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
