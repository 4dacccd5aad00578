"""Keeps one link open, hands its input to the pipeline, and sees its deliveries through."""

import asyncio
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NoReturn

import structlog

from mcc.daemon.backoff import Backoff
from mcc.daemon.intake.pipeline import Pipeline
from mcc.links import Arrival, Link, LinkError, Parcel

log = structlog.get_logger()

DRAIN_SECONDS = 30
"""How long a delivery may keep a link that is to be replaced. One that is cut off is repeated."""


class LinkReplacedError(Exception):
    """By a reload, which is no failure. Send again, over the links as they now are."""


class LinkLoop:
    def __init__(self, name: str, link: Link, pipeline: Pipeline, *, takes_input: bool) -> None:
        self._name = name
        self._link = link
        self._pipeline = pipeline
        self._backoff = Backoff()
        self._deliveries: set[asyncio.Timeout] = set()
        self._draining = False
        self._last_use_worked = True
        self.takes_input = takes_input
        self.is_open = False
        self.tried = asyncio.Event()
        """Set once the first attempt to open the link has succeeded or failed."""
        self.replaced = asyncio.Event()
        """Set once the delivery loops have their new links."""

    @property
    def is_up(self) -> bool:
        """A link that only sends holds nothing open, and is known by its last use."""
        return self.is_open and (self.takes_input or self._last_use_worked)

    def opened(self) -> None:
        log.info("link_up", link=self._name)
        self.is_open = True
        self.tried.set()

    async def accept(self, arrivals: Sequence[Arrival]) -> None:
        await self._pipeline.accept(self._name, arrivals)

    async def run(self) -> NoReturn:
        clock = asyncio.get_running_loop().time
        while True:
            await self._pipeline.halt_unless_leading()
            started = clock()
            try:
                await self._link.run(self)
            except Exception as error:
                if (task := asyncio.current_task()) and task.cancelling():
                    raise asyncio.CancelledError from error  # It failed while it was closing.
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

    async def send(self, destination: str, parcels: Sequence[Parcel]) -> None:
        await self.tried.wait()
        await self._pipeline.halt_unless_leading()
        if not self._draining:
            limit = asyncio.timeout(None)
            self._deliveries.add(limit)
            try:
                async with limit:
                    with self._noting_result():
                        return await self._link.send(destination, parcels)
            except TimeoutError:
                if not limit.expired():
                    raise
            finally:
                self._deliveries.remove(limit)
        await self.replaced.wait()
        raise LinkReplacedError

    async def probe(self, destination: str) -> None:
        with self._noting_result():
            await self._link.probe(destination)

    async def drain(self) -> None:
        """Lets the deliveries under way finish, so that none is made twice, and starts no more."""
        self._draining = True
        self.tried.set()
        for limit in self._deliveries:
            limit.reschedule(asyncio.get_running_loop().time() + DRAIN_SECONDS)
        while self._deliveries:  # noqa: ASYNC110
            await asyncio.sleep(0.01)

    @contextmanager
    def _noting_result(self) -> Iterator[None]:
        try:
            yield
        except Exception:
            self._last_use_worked = False
            raise
        self._last_use_worked = True
