"""Watches the clock and the disk, and prunes the archive."""

import asyncio
from collections import Counter
from datetime import timedelta
from typing import NoReturn

import structlog

from mcc.daemon.intake.pipeline import Pipeline
from mcc.daemon.upkeep.clock import ClockWatch
from mcc.daemon.upkeep.free_space import DiskWatch
from mcc.settings.store import StoreSettings
from mcc.store import Store, StoreUnavailableError
from mcc.store.pruning import PRUNERS

log = structlog.get_logger()

LOOK_SECONDS = 1
PRUNE_SECONDS = 3600
STEP_PAUSE_SECONDS = 0.05


class Upkeep:
    """It writes on the event loop's thread, between the pipeline's commits."""

    def __init__(self, settings: StoreSettings, store: Store, pipeline: Pipeline) -> None:
        self._store = store
        self._pipeline = pipeline
        self._clock = ClockWatch(store, timedelta(days=settings.archive_days), pipeline.raise_alarm)
        self._disk = None if settings.url else DiskWatch(settings, pipeline.raise_alarm)

    async def watch(self) -> NoReturn:
        while True:
            self._clock.look()
            if self._disk:
                self._disk.look()
            try:
                if not self._pipeline.store_problem:
                    self._clock.save_if_due()
            except StoreUnavailableError as error:
                self._pipeline.store_failed(error)
            await asyncio.sleep(LOOK_SECONDS)

    async def prune(self) -> NoReturn:
        await asyncio.sleep(LOOK_SECONDS)
        while True:
            try:
                if removed := await self._prune_once():
                    log.info("pruned", **removed)
            except Exception as error:
                # An archive that grows is no reason to stop alerts.
                log.error("not_pruned", exc_info=error)
            await asyncio.sleep(PRUNE_SECONDS)

    async def _prune_once(self) -> Counter[str]:
        removed: Counter[str] = Counter()
        for table in PRUNERS:
            resume_at = None
            while True:
                await asyncio.sleep(STEP_PAUSE_SECONDS)
                # Asked at each step, since the clock may jump between two.
                step = self._store.prune(table, self._clock.old_before(), resume_at)
                removed[table] += step.removed
                if (resume_at := step.resume_at) is None:
                    break
        return +removed
