"""Timers, on a real daemon. Under the 2024 rules an ELT(DT)'s held position waits for one."""

import signal
from datetime import UTC, datetime, timedelta

from tests.support.daemon import RunningMcc
from tests.support.desk import FRANCE, START, east, elt_dt, epirb, meosar, plain

SETTINGS = """
[rules]
edition = "2024"
tracking_every_burst_seconds = 0
tracking_same_burst_seconds = 0.5
tracking_update_minutes = {minutes}
"""
TO_RCC = """
SELECT kind FROM outbox JOIN inbox ON inbox.id = inbox_id
WHERE outbox.sit = 185 AND delivered_at NOT NULL ORDER BY outbox.id
"""


def minutes_now():
    return (datetime.now(UTC) - START) // timedelta(minutes=1)


def two_bursts():
    first = minutes_now() - 1
    positions = {first: FRANCE, first + 1 / 60: east(FRANCE, 1)}
    return "".join(meosar(elt_dt(at), minutes=when, lasting=0) for when, at in positions.items())


def test_a_timer_fires_with_no_message_to_wake_the_daemon(tmp_path):
    with RunningMcc(tmp_path, SETTINGS.format(minutes=2 / 60)) as daemon:
        daemon.start()
        daemon.drop("A.TXT", two_bursts())
        daemon.wait_until_done(3)
    assert daemon.query(TO_RCC) == [("message",), ("timer",)]
    sql = "SELECT processed_at >= received_at FROM inbox WHERE kind = 'timer'"
    assert daemon.query(sql) == [(1,)]


def test_a_timer_that_fell_due_while_the_daemon_was_dead_fires_before_the_backlog(tmp_path):
    with RunningMcc(tmp_path, SETTINGS.format(minutes=10)) as daemon:
        daemon.start()
        daemon.drop("A.TXT", two_bursts())
        daemon.wait_until_done(2)
        daemon.stop(signal.SIGKILL)

        # As if the ten minutes had passed.
        past = (datetime.now(UTC) - timedelta(seconds=1)).isoformat()
        daemon.query("UPDATE sites SET value = json_set(value, '$.tracking.update_due', ?)", past)
        timers = "UPDATE shelves SET value = json_set(value, '$.pending[0].due', ?) WHERE shelf = ?"
        daemon.query(timers, past, "timers")
        daemon.drop("B.TXT", plain(epirb(), minutes=minutes_now()))
        daemon.start()
        daemon.wait_until_done(4)
    assert daemon.query(TO_RCC) == [("message",), ("timer",), ("message",)]
