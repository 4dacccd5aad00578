"""Delivers one destination's queue."""

import asyncio
from collections.abc import Sequence

import structlog

from mcc.daemon.backoff import Backoff
from mcc.daemon.pipeline import Pipeline
from mcc.links import Link, LinkError, Parcel
from mcc.store import Store, StoreUnavailableError

log = structlog.get_logger()

PAGE = 256
"""The most messages held in memory, and so the most that a crash can cause to be repeated."""


class Courier:
    def __init__(
        self, destination: str, link_name: str, link: Link, store: Store, pipeline: Pipeline
    ) -> None:
        self._destination = destination
        self._link_name = link_name
        self._link = link
        self._store = store
        self._pipeline = pipeline
        self._backoff = Backoff()
        self._queue_grew = asyncio.Event()
        self.resting = asyncio.Event()
        """Set while no delivery is under way: the queue is empty or the link is down."""

    def wake(self) -> None:
        self._queue_grew.set()
        if not self._backoff.failing:
            self.resting.clear()

    async def run(self) -> None:
        while True:
            await self._queue_grew.wait()
            self._queue_grew.clear()
            self.resting.clear()
            try:
                await self._deliver_page()
            except StoreUnavailableError as error:
                log.error("store_unavailable", problem=str(error))
                await self._retry_later()
            if not self._queue_grew.is_set():
                self.resting.set()

    async def _deliver_page(self) -> None:
        # A link that has failed is tried with one message.
        count = 1 if self._backoff.failing else PAGE
        parcels = [Parcel(*row) for row in self._store.waiting(self._destination, count)]
        if not parcels:
            return
        try:
            await self._link.send(self._destination, parcels)
        except Exception as error:
            self._report(error)
            if isinstance(error, LinkError) and error.delivered:
                await self._mark(error.delivered)
            await self._retry_later()
            return
        await self._mark(parcels)
        if self._backoff.failing:
            log.info("delivery_resumed", to=self._destination, link=self._link_name)
            self._backoff.reset()
        if len(parcels) == count:
            self._queue_grew.set()

    async def _mark(self, parcels: Sequence[Parcel]) -> None:
        await self._pipeline.mark_delivered(self._link_name, parcels)
        numbers = [parcel.number for parcel in parcels]
        log.info("delivered", to=self._destination, link=self._link_name, numbers=numbers)

    def _report(self, error: Exception) -> None:
        if self._backoff.failing:
            return
        if not isinstance(error, LinkError):
            log.error("crashed", to=self._destination, link=self._link_name, exc_info=error)
        self._pipeline.raise_alarm(
            "delivery_failed",
            f"Messages for {self._destination} wait on {self._link_name}: {error}",
        )

    async def _retry_later(self) -> None:
        self.resting.set()
        await self._backoff.pause()
        self._queue_grew.set()
