"""Makes a nodal MCC's daily QMS figures, and hands them to the core."""

import asyncio
import time
from datetime import UTC, date, datetime
from typing import NoReturn

import structlog

from mcc.core.centre import Centre
from mcc.core.qms.daily_figures import PARTS, Assess, Part
from mcc.core.qms.days import start_of
from mcc.core.qms.standing import last_assessed
from mcc.daemon.delivery.connections import Connections
from mcc.daemon.long_work import giving_way
from mcc.monitoring.qms import figures_of
from mcc.monitoring.qms.downtime import WATCH, Watch, watch_of
from mcc.monitoring.qms.schedule import days_due
from mcc.store import Store, StoreReader, StoreUnavailableError

log = structlog.get_logger()

LOOK_SECONDS = 1
NOTE_SECONDS = 60
RETRY_SECONDS = 900


class QmsFigures:
    def __init__(self, connections: Connections, store: Store) -> None:
        self._connections = connections
        self._pipeline = connections.pipeline
        self._store = store
        # Now, since the term's first commit would hide how long no daemon was there.
        self._last_input = store.last_processed_at()
        self._noted: dict[Part, datetime] = {}
        self._note_at = 0.0
        self._retry_at: dict[Part, float] = {}
        self._alarmed: dict[Part, date | None] = {}

    async def keep_watch(self) -> NoReturn:
        """Apart from `run`, so that a long measurement does not look like downtime."""
        while True:
            parts = _parts_measured(self._centre)
            is_due = parts != list(self._noted) or time.monotonic() >= self._note_at
            if is_due and not self._pipeline.store_problem:
                try:
                    self._note_presence(parts)
                except StoreUnavailableError as error:
                    self._pipeline.store_failed(error)
                except Exception as error:
                    log.error("qms_failed", exc_info=error)
                    self._pipeline.raise_alarm("qms_failed", f"No QMS figure is made: {error}")
                    await asyncio.sleep(RETRY_SECONDS)
            await asyncio.sleep(LOOK_SECONDS)

    async def run(self) -> NoReturn:
        done = None
        while True:
            await asyncio.sleep(LOOK_SECONDS)
            # By the time of the latest note, which has taken account of any downtime before it.
            if self._noted is not done:
                done = self._noted
                for part, now in done.items():
                    if time.monotonic() >= self._retry_at.get(part, 0):
                        await self._catch_up(part, now)

    @property
    def _centre(self) -> Centre:
        return self._connections.configuration.core.centre

    def _note_presence(self, parts: list[Part]) -> None:
        now = datetime.now(UTC)
        if parts:
            with self._store.batch() as batch:
                for part in parts:
                    before = batch.get(WATCH, part)
                    if before is None:
                        # A store made by replay has assessments and no note.
                        day = last_assessed(batch, part)
                        before = Watch(start_of(day) if day else now, self._last_input or now)
                    batch.put(WATCH, part, before.kept_until(now), now)
        self._noted, self._note_at = dict.fromkeys(parts, now), time.monotonic() + NOTE_SECONDS

    async def _catch_up(self, part: Part, now: datetime) -> None:
        day = None
        try:
            for day in await asyncio.to_thread(_days_due, self._centre, part, now):
                text = await asyncio.to_thread(_command, self._centre, day, part)
                outcome = await self._pipeline.command(text, f"qms {part}", link="daemon")
                if outcome.refusal:
                    self._failed(part, day, outcome.refusal)
                    return
                log.info("qms_assessed", part=part, day=str(day))
        except Exception as error:
            # No figure is worth an alert.
            log.error("qms_failed", part=part, exc_info=error)
            self._failed(part, day, f"{type(error).__name__}: {error}")

    def _failed(self, part: Part, day: date | None, why: str) -> None:
        self._retry_at[part] = time.monotonic() + RETRY_SECONDS
        if part not in self._alarmed or self._alarmed[part] != day:
            self._alarmed[part] = day
            what = f"The {part.upper()}SAR assessment" + (f" of {day}" if day else "")
            self._pipeline.raise_alarm("qms_failed", f"{what} failed, and is tried again: {why}")


def _parts_measured(centre: Centre) -> list[Part]:
    qms, is_nodal = centre.settings.qms, centre.network.mccs[centre.name].is_nodal
    with_beacons = {part for beacon in qms.beacons.values() for part in beacon.systems}
    kinds = {lut.kind for lut in qms.luts.values()}
    return [part for part in PARTS if is_nodal and part in with_beacons and f"{part}lut" in kinds]


def _days_due(centre: Centre, part: Part, now: datetime) -> list[date]:
    settings = centre.settings
    store = StoreReader(settings.store)
    watch = watch_of(store, part, settings.store.archive_days)
    return days_due(part, last_assessed(store, part), watch, settings.qms, now) if watch else []


def _command(centre: Centre, day: date, part: Part) -> str:
    with giving_way():
        figures = figures_of(centre, StoreReader(centre.settings.store), day, part)
        return Assess(by="daemon", day=day, part=part, figures=tuple(figures)).model_dump_json()
