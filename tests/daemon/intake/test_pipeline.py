"""When the pipeline commits, with the real core on a real store."""

import asyncio
from datetime import UTC, datetime

import pytest
from structlog.testing import capture_logs

from mcc.core import Core
from mcc.daemon.health.event_log import EventLog
from mcc.daemon.intake import pipeline as module
from mcc.links import Arrival, Parcel
from mcc.settings import Settings
from mcc.settings.store import StoreSettings
from mcc.store import open_store
from tests.support.daemon import alerts


class Rig:
    def __init__(self, store):
        self.store, self._woken, self._alerts = store, [], alerts(3)
        core = Core(Settings(mcc="FMCC"))
        self.pipeline = module.Pipeline(core, store, self._woken.append, EventLog())

    async def accept(self):
        data = self._alerts.pop().text.encode()
        await self.pipeline.accept("spool", [Arrival("A.TXT", data, datetime.now(UTC))])

    def start_marking(self, can_wait):
        self._to = self._woken[0]
        self._parcel = Parcel(*self.store.waiting(self._to, 1)[0])
        work = self.pipeline.mark_delivered(self._to, "spool", [self._parcel], can_wait=can_wait)
        return asyncio.create_task(work)

    def is_marked(self):
        return self._parcel.id not in [each.id for each in self.store.waiting(self._to, 9)]


@pytest.fixture
async def rig(tmp_path, monkeypatch):
    monkeypatch.setattr(module, "SHARING_SECONDS", 3600)
    with open_store(StoreSettings(path=tmp_path / "mcc.db")) as store, capture_logs():
        rig = Rig(store)
        running = asyncio.create_task(rig.pipeline.run())
        await rig.accept()
        yield rig
        running.cancel()


async def test_in_steady_traffic_a_delivery_shares_the_commit_of_the_next_input(rig):
    await rig.accept()
    marking = rig.start_marking(can_wait=True)
    await asyncio.sleep(0.05)
    assert not marking.done()
    assert not rig.is_marked()
    await rig.accept()
    assert rig.is_marked()
    await marking


async def test_it_is_committed_alone_if_the_traffic_stops(rig, monkeypatch):
    await rig.accept()
    monkeypatch.setattr(module, "SHARING_SECONDS", 0.01)
    await asyncio.wait_for(rig.start_marking(can_wait=True), 60)
    assert rig.is_marked()


@pytest.mark.parametrize("is_alone", [True, False])
async def test_a_lone_alert_and_a_queue_that_is_not_empty_do_not_wait(rig, is_alone):
    if not is_alone:
        await rig.accept()
    await asyncio.wait_for(rig.start_marking(can_wait=is_alone), 60)
    assert rig.is_marked()
