"""The daily job, in a real daemon."""

import json
from datetime import UTC, datetime

from mcc.monitoring.qms.downtime import WATCH, Watch
from tests.support.daemon import RunningMcc, alerts
from tests.support.qms import BEACON, DAY, LUTS, MINUTE, NodalMcc, designated, midnight

SETTINGS = "qms.backlog_minutes = 0\n" + LUTS + designated(BEACON, "geo")


def assessments(daemon):
    rows = daemon.query("SELECT text, refusal FROM inbox WHERE link = 'daemon' ORDER BY id")
    assert not any(refusal for _, refusal in rows)
    commands = (json.loads(text) for text, _ in rows)
    return [
        (each["day"], [(figure["good"], figure["total"]) for figure in each["figures"]])
        for each in commands
        if each["command"] == "qms-assess"
    ]


def test_missed_days_are_caught_up_in_order_and_downtime_is_not_blamed(tmp_path):
    """The last daemon began on one day at noon, and stopped two days later at noon."""
    yesterday = (datetime.now(UTC) - 30 * MINUTE).date() - DAY
    began, whole, half = (yesterday - back * DAY for back in (3, 2, 1))
    with NodalMcc(tmp_path, SETTINGS, began) as mcc:
        mcc.receive(*mcc.geo_day(whole)[:60], *mcc.geo_day(half)[:36])
        with mcc.store.batch() as batch:
            watch = Watch(midnight(began) + DAY / 2, midnight(half) + DAY / 2)
            batch.put(WATCH, "geo", watch, watch.seen)
    with RunningMcc(tmp_path) as daemon:
        daemon.start()
        daemon.wait(lambda: len(daemon.events("qms_assessed")) >= 3, "three days")
        # Of 36 slots before noon, two ended less than 30 minutes before it.
        assert assessments(daemon)[:3] == [
            (str(whole), [(60, 72)]),
            (str(half), [(34, 34)]),
            (str(yesterday), []),
        ]


def test_a_failure_raises_an_alarm_and_alerts_go_on(tmp_path):
    first = datetime.now(UTC).date() - 3 * DAY
    with NodalMcc(tmp_path, SETTINGS, first) as mcc:
        mcc.receive(*mcc.geo_day(first)[:1])
        with mcc.store.batch() as batch:
            batch.put(WATCH, "geo", Watch(midnight(first), mcc.now), mcc.now)
    with RunningMcc(tmp_path) as daemon:
        daemon.query("UPDATE decisions SET details = 'no JSON'")
        daemon.start()
        daemon.wait(
            lambda: [each for each in daemon.events("alarm") if each["kind"] == "qms_failed"],
            "the alarm",
        )
        (alert,) = alerts(1)
        daemon.drop(alert.name, alert.text)
        assert daemon.wait(daemon.collect, "the alert")
        assert not assessments(daemon)
