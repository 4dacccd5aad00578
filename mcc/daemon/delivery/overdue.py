"""Finds the alerts that have waited past their deadline, and tells the core."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from itertools import takewhile
from typing import NoReturn

from mcc.core import Purpose
from mcc.core.commands.undelivered import DAEMON, OVERDUE_UP_TO, Undelivered
from mcc.daemon.delivery.send_and_retry import DeliveryLoop
from mcc.daemon.intake.pipeline import Pipeline
from mcc.store import Store, StoreUnavailableError

PAUSE_SECONDS = 0.25
AT_ONCE = 20
"""A long queue is worked off in small steps, so that new alerts are not held up."""


class OverdueWatch:
    def __init__(
        self, delivery_loops: Mapping[str, DeliveryLoop], store: Store, pipeline: Pipeline
    ) -> None:
        self._delivery_loops = delivery_loops
        self._store = store
        self._pipeline = pipeline
        self._seen_up_to: dict[str, int] = {}

    async def run(self) -> NoReturn:
        started = datetime.now(UTC)
        while True:
            await asyncio.sleep(PAUSE_SECONDS)
            for destination, delivery_loop in list(self._delivery_loops.items()):
                due = datetime.now(UTC) - timedelta(seconds=delivery_loop.settings.deadline_seconds)
                # What waited while the daemon was down first gets its chance on a working link.
                if (
                    delivery_loop.failing
                    or delivery_loop.held
                    or (not delivery_loop.idle and started <= due)
                ):
                    with suppress(StoreUnavailableError):
                        await self._report(destination, due)

    async def _report(self, destination: str, due: datetime) -> None:
        after = self._seen_up_to.get(destination) or self._store.get(OVERDUE_UP_TO, destination)
        queued = self._store.urgent_since(destination, after or 0, AT_ONCE)
        overdue = list(takewhile(lambda each: each.since <= due, queued))
        if numbers := tuple(each.number for each in overdue if each.purpose == Purpose.ALERT):
            command = Undelivered(by=DAEMON, to=destination, numbers=numbers, up_to=overdue[-1].id)
            await self._pipeline.command(command.model_dump_json(), destination, link="daemon")
        if overdue:
            self._seen_up_to[destination] = overdue[-1].id
