"""Runs self-monitoring behind the pipeline, on what has already been committed."""

import asyncio
import time
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import partial
from typing import NoReturn

import structlog

from mcc.core import Alarm, Outcome
from mcc.core.state import ALL, Shelf
from mcc.daemon.intake.pipeline import Pipeline
from mcc.daemon.reloading import Reloader
from mcc.links import Parcel
from mcc.monitoring.anomalies import Monitor, Silence
from mcc.store import Entry, Store, StoreUnavailableError

log = structlog.get_logger()

LOOK_SECONDS = 0.25
AT_ONCE = 5
"""So many events are looked at before alerts get their turn again."""
MANY_EVENTS = 100
"""Each holds a whole outcome in memory, so this many are looked at without delay, and faster."""
MOST_EVENTS = 50_000
LONGEST_STEP_SECONDS = 5
"""A longer time between two looks was a freeze of this daemon."""
CRASH_LOG_SECONDS = 60

_Check = Callable[[], Iterable[Alarm]]


@dataclass(frozen=True, slots=True)
class SavedSilences:
    luts: dict[str, Silence]


SILENCES = Shelf("lut_silences", SavedSilences)


class SelfMonitoring:
    """The pipeline only leaves it notes, so no fault here can reach a message."""

    def __init__(self, reloader: Reloader, store: Store, pipeline: Pipeline) -> None:
        self._reloader = reloader
        self._store = store
        self._pipeline = pipeline
        saved = store.get(SILENCES, ALL)
        centre = reloader.configuration.core.centre
        self._monitor = Monitor(centre, datetime.now(UTC), saved.luts if saved else {})
        self._events: deque[_Check] = deque(maxlen=MOST_EVENTS)
        self._has_many = asyncio.Event()
        self._log_crash_at = 0.0

    def decided(self, entry: Entry, outcome: Outcome) -> None:
        if entry.kind == "message":
            self._note(partial(self._monitor.received, entry.link, outcome, entry.received_at))

    def delivered(self, destination: str, parcels: Sequence[Parcel]) -> None:
        numbers = [parcel.number for parcel in parcels]
        self._note(partial(self._monitor.delivered, destination, numbers, datetime.now(UTC)))

    async def run(self) -> NoReturn:
        monitor, looked = self._monitor, time.monotonic()
        while True:
            with suppress(TimeoutError):
                async with asyncio.timeout(LOOK_SECONDS):
                    await self._has_many.wait()
            self._has_many.clear()
            monitor.centre = self._reloader.configuration.core.centre
            left = len(self._events)
            while left:
                await asyncio.sleep(0)
                step = min(left, AT_ONCE if len(self._events) < MANY_EVENTS else MANY_EVENTS)
                for _ in range(step):
                    self._run(self._events.popleft())
                left -= step
            before, looked, now = looked, time.monotonic(), datetime.now(UTC)
            if self._pipeline.store_problem or looked - before > LONGEST_STEP_SECONDS:
                monitor.listening_since = now
            elif monitor.centre.settings.monitoring.enabled:
                self._run(partial(monitor.listened, looked - before, now))
                self._run(self._save_if_due)

    def _note(self, check: _Check) -> None:
        if self._reloader.configuration.settings.monitoring.enabled:
            self._events.append(check)
            if len(self._events) >= MANY_EVENTS:
                self._has_many.set()

    def _run(self, check: _Check) -> None:
        try:
            for alarm in check():
                self._pipeline.raise_alarm(alarm.kind, alarm.text)
        except StoreUnavailableError as error:
            self._pipeline.store_failed(error)
        except Exception as error:
            if time.monotonic() >= self._log_crash_at:
                self._log_crash_at = time.monotonic() + CRASH_LOG_SECONDS
                log.error("crashed", origin="self-monitoring", exc_info=error)

    def _save_if_due(self) -> Iterable[Alarm]:
        silences = self._monitor.silences
        if silences.save_is_due:
            with self._store.batch() as batch:
                batch.put(SILENCES, ALL, SavedSilences(dict(silences.luts)), datetime.now(UTC))
            silences.saved()
        return ()
