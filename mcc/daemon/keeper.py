"""Keeps one link open, and hands its input to the pipeline."""

import asyncio
from collections.abc import Sequence
from typing import NoReturn

import structlog

from mcc.daemon.backoff import Backoff
from mcc.daemon.pipeline import Pipeline
from mcc.links import Arrival, Link, LinkError

log = structlog.get_logger()


class LinkKeeper:
    def __init__(self, name: str, link: Link, pipeline: Pipeline) -> None:
        self._name = name
        self._link = link
        self._pipeline = pipeline
        self._backoff = Backoff()
        self.is_open = False
        self.tried = asyncio.Event()
        """Set once the first attempt to open the link has succeeded or failed."""

    def opened(self) -> None:
        log.info("link_up", link=self._name)
        self.is_open = True
        self.tried.set()

    async def accept(self, arrivals: Sequence[Arrival]) -> None:
        await self._pipeline.accept(self._name, arrivals)

    async def run(self) -> NoReturn:
        clock = asyncio.get_running_loop().time
        while True:
            started = clock()
            try:
                await self._link.run(self)
            except Exception as error:
                if self.is_open or not self.tried.is_set():
                    if not isinstance(error, LinkError):
                        log.error("crashed", link=self._name, exc_info=error)
                    self._pipeline.raise_alarm("link_down", f"{self._name} is down: {error}")
            # A link that drops as soon as it opens goes on backing off.
            if self.is_open and clock() - started > 1:
                self._backoff.reset()
            self.is_open = False
            self.tried.set()
            await self._backoff.pause()
