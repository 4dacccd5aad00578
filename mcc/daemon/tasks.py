"""The daemon's tasks. If one dies, all stop."""

import asyncio
from collections.abc import Collection, Coroutine
from typing import Any

import structlog

log = structlog.get_logger()

CANCEL_SECONDS = 3


class Tasks:
    def __init__(self, parent: "Tasks | None" = None) -> None:
        """With a parent it is a group that can be ended alone. A death in it stops the parent."""
        self._root = parent or self
        self._running: set[asyncio.Task[None]] = set()
        self.stopping = asyncio.Event()
        self.died: str | None = None

    def start(self, name: str, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        """The work is to go on until it is ended here."""
        task = asyncio.create_task(work, name=name)
        task.add_done_callback(self._ended)
        self._running.add(task)
        return task

    async def end(self, tasks: Collection[asyncio.Task[None]]) -> None:
        self._running -= set(tasks)
        for task in tasks:
            task.cancel()
        if tasks:
            await asyncio.wait(tasks, timeout=CANCEL_SECONDS)

    async def end_all(self) -> None:
        await self.end(list(self._running))

    def _ended(self, task: asyncio.Task[None]) -> None:
        error = None if task.cancelled() else task.exception()
        if error or task in self._running:
            # Better a daemon that is seen to be dead, and restarted, than one that idles.
            log.critical("task_died", task=task.get_name(), exc_info=error)
            self._root.died = task.get_name()
            self._root.stopping.set()
