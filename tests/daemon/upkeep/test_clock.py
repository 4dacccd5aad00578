"""Jumps of a clock that the test holds, over a real store."""

from datetime import UTC, datetime, timedelta

import pytest

from mcc.core import Decision, Outcome
from mcc.daemon.upkeep.clock import ClockWatch
from mcc.settings.store import StoreSettings
from mcc.store import Entry, open_store
from tests.support.daemon import ALARMS_BUT_TIMING, RunningMcc, alerts

START = datetime(2025, 3, 1, tzinfo=UTC)
DAY = timedelta(days=1)


class Machine:
    def __init__(self, store):
        self.store, self.now, self.monotonic, self.alarms = store, START, 0.0, []

    def start(self):
        clocks = lambda: (self.now, self.monotonic)  # noqa: E731
        self.watch = ClockWatch(self.store, 90 * DAY, lambda _, t: self.alarms.append(t), clocks)
        self.watch.save_if_due()

    def run_for(self, time):
        self.now += time
        self.monotonic += time.total_seconds()
        self.watch.look()
        self.watch.save_if_due()

    def take_a_message(self):
        with self.store.batch() as batch:
            entry = Entry("spool", "A.TXT", self.now, b"", 0, "", None)
            batch.add(entry, self.now, Outcome((Decision("Kept."),), {}))


@pytest.fixture
def machine(tmp_path):
    with open_store(StoreSettings(path=tmp_path / "mcc.db")) as store:
        machine = Machine(store)
        machine.start()
        yield machine


def test_time_that_really_passes_raises_nothing(machine):
    machine.run_for(100 * DAY)
    machine.start()
    assert (machine.alarms, machine.watch.old_before()) == ([], START + 10 * DAY)


@pytest.mark.parametrize("noticed", ["while running", "at start", "after a crash"])
def test_a_jump_forward_ages_nothing(machine, noticed):
    machine.now += 1000 * DAY
    if noticed == "after a crash":
        machine.take_a_message()
    if noticed != "while running":
        machine.start()
    assert machine.watch.old_before() == START - 90 * DAY
    (alarm,) = machine.alarms
    assert "1000 days" in alarm

    machine.run_for(89 * DAY)
    machine.start()
    assert machine.watch.old_before() == START - DAY
    machine.run_for(2 * DAY)
    assert machine.watch.old_before() == machine.now - 90 * DAY
    assert len(machine.alarms) == 1


def test_a_jump_back_is_noticed_while_running_and_at_start(machine):
    machine.take_a_message()
    machine.now -= timedelta(hours=2)
    machine.run_for(timedelta(0))
    machine.start()
    assert "jumped back by 2:00:00" in machine.alarms[0]
    assert "2:00:00 before the store's latest time" in machine.alarms[1]


def test_a_daemon_prunes_what_is_old_but_not_after_a_jump(tmp_path):
    fed = alerts(6)
    with RunningMcc(tmp_path) as daemon:
        for message in fed:
            daemon.drop(message.name, message.text)
        daemon.start()
        daemon.wait_until_done(len(fed))
        daemon.stop()

        # To the store, the clock has jumped 200 days. Two inputs were 100 days old before that.
        for days, ids in ((200, "< 9"), (100, "< 3")):
            earlier = f"datetime({{}}, '-{days} days')".format
            daemon.query(
                f"UPDATE inbox SET processed_at = {earlier('processed_at')} WHERE id {ids}"
            )
            daemon.query(
                f"UPDATE outbox SET delivered_at = {earlier('delivered_at')} WHERE inbox_id {ids}"
            )
        seen = (datetime.now(UTC) - 200 * DAY).isoformat()
        daemon.query(
            "UPDATE shelves SET value = json_set(value, '$.seen', ?) WHERE shelf = 'clock'", seen
        )
        daemon.start()
        daemon.wait(lambda: daemon.events("pruned"), "the pruning")
    assert daemon.query("SELECT id FROM inbox ORDER BY id") == [(3,), (4,), (5,), (6,)]
    assert daemon.query(ALARMS_BUT_TIMING) == [("clock_jump",)]
