"""Delivers one destination's queue, over the best of its links that works."""

import asyncio
from collections.abc import Mapping

import structlog

from mcc.daemon.backoff import Backoff
from mcc.daemon.delivery.link_loop import LinkLoop, LinkReplacedError
from mcc.daemon.intake.pipeline import Pipeline
from mcc.links import LinkError, Parcel
from mcc.settings.delivery import DeliverySettings
from mcc.store import NotLeadingError, Store, StoreUnavailableError

log = structlog.get_logger()

PAGE = 256
"""The most messages held in memory, and so the most that a crash can cause to be repeated."""

ROUTINE_PAGE = 32
"""The most routine messages that a new alert can find itself behind."""


class DeliveryLoop:
    def __init__(
        self,
        destination: str,
        links: Mapping[str, LinkLoop],
        settings: DeliverySettings,
        store: Store,
        pipeline: Pipeline,
    ) -> None:
        """`links` are by name, in order of preference."""
        self._destination = destination
        self._links = links
        self._names = list(links)
        self._wanted_links = links
        self.settings = settings
        self._store = store
        self._pipeline = pipeline
        self._backoff = Backoff()
        self._queue_grew = asyncio.Event()
        self._next_link = self._names[0]
        self._problems: dict[str, str] = {}
        self.link_in_use = self._names[0]
        """The one that last carried a message."""
        self.resting = asyncio.Event()
        """Set while no delivery is under way: the queue is empty or held, or every link is down."""

    @property
    def failing(self) -> bool:
        """Every link has failed, and none has worked since."""
        return self._backoff.failing

    @property
    def held(self) -> bool:
        """By the operator. A delivery that was under way still finishes."""
        return self._pipeline.diversions.is_held(self._destination)

    @property
    def idle(self) -> bool:
        """Its queue is known to be empty."""
        return self.resting.is_set() and not (self.failing or self.held)

    def wake(self) -> None:
        self._queue_grew.set()
        if not self.failing:
            self.resting.clear()

    def use(self, links: Mapping[str, LinkLoop], settings: DeliverySettings) -> None:
        """A delivery that is under way finishes on the link that it has."""
        self._wanted_links = links
        self.settings = settings
        self.wake()

    async def run(self) -> None:
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(self._deliver())
            tasks.create_task(self._seek_a_better_link())

    async def _deliver(self) -> None:
        while True:
            await self._queue_grew.wait()
            self._queue_grew.clear()
            self.resting.clear()
            self._take_up_wanted_links()
            try:
                await self._deliver_page()
            except LinkReplacedError:
                self._queue_grew.set()
            except NotLeadingError:
                await self._retry_later()
            except StoreUnavailableError as error:
                log.error("store_unavailable", problem=str(error))
                await self._retry_later()
            if not self._queue_grew.is_set():
                self.resting.set()

    def _take_up_wanted_links(self) -> None:
        wanted = self._wanted_links
        if wanted is not self._links and list(wanted.items()) != list(self._links.items()):
            self._names = list(wanted)
            self._next_link = self.link_in_use = self._names[0]
            self._problems.clear()
        self._links = wanted

    async def _deliver_page(self) -> None:
        if self.held:
            return
        # A link is tried with one message until it has shown that it works.
        name = self._next_link
        count = PAGE if name == self.link_in_use and not (self.failing or self._problems) else 1
        waiting = [Parcel(*row) for row in self._store.waiting(self._destination, count)]
        parcels = waiting[: sum(parcel.urgent for parcel in waiting) + ROUTINE_PAGE]
        if not parcels:
            self._backoff.reset()
            return
        try:
            await self._links[name].send(self._destination, parcels)
        except LinkReplacedError:
            raise
        except Exception as error:
            if isinstance(error, LinkError) and error.delivered:
                await self._pipeline.mark_delivered(self._destination, name, error.delivered)
            await self._failed(name, error)
            return
        if len(waiting) == count or len(parcels) < len(waiting):
            self._queue_grew.set()
        can_wait = not self._queue_grew.is_set()
        await self._pipeline.mark_delivered(self._destination, name, parcels, can_wait=can_wait)
        self._worked(name)

    def _worked(self, name: str) -> None:
        if self.failing:
            log.info("delivery_resumed", to=self._destination, link=name)
        if self._names.index(name) > self._names.index(self.link_in_use):
            text = f"Messages for {self._destination} now go by {name}. {self._what_failed()}"
            self._pipeline.raise_alarm("link_switched", text)
        elif name != self.link_in_use:
            log.info("link_restored", to=self._destination, link=name)
        self.link_in_use = name
        self._problems.clear()
        self._backoff.reset()

    async def _failed(self, name: str, error: Exception) -> None:
        if not isinstance(error, LinkError) and not self.failing:
            log.error("crashed", to=self._destination, link=name, exc_info=error)
        self._problems[name] = str(error)
        untried = [each for each in self._names if each not in self._problems]
        self._next_link = (untried or self._names)[0]
        if untried:
            self._queue_grew.set()
            return
        if not self.failing:
            text = f"Messages for {self._destination} wait. {self._what_failed()}"
            self._pipeline.raise_alarm("delivery_failed", text)
        self._problems.clear()
        await self._retry_later()

    def _what_failed(self) -> str:
        return "; ".join(f"{name}: {problem}" for name, problem in self._problems.items())

    async def _retry_later(self) -> None:
        self.resting.set()
        await self._backoff.pause()
        self._queue_grew.set()

    async def _seek_a_better_link(self) -> None:
        """Probes beside the deliveries, so that no alert waits on a link that still hangs."""
        while True:
            await asyncio.sleep(self.settings.return_seconds)
            links = self._links
            for name in self._names[: self._names.index(self._next_link)]:
                try:
                    await links[name].probe(self._destination)
                except Exception as error:
                    log.debug("still_down", to=self._destination, link=name, problem=str(error))
                else:
                    if links is self._links:  # Unless a reload came in between.
                        self._next_link = name
                    break
