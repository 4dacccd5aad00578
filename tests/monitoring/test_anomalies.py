"""A.003 3.1 and 4.2.1: SIT text through the real core, on each side of each criterion."""

from copy import copy
from datetime import timedelta
from functools import cache

import pytest

from mcc.beacon import decode
from mcc.core import MemoryState
from mcc.monitoring.anomalies import Monitor
from tests.support.desk import (
    FRANCE,
    GERMANY,
    LUT,
    START,
    USA,
    Desk,
    at,
    doppler,
    east,
    elt_dt,
    epirb,
    meosar,
    plain,
    sgb,
)

SECOND = 1 / 60
INVERTED = "FFFED0"
BEACON = epirb()
HEX_ID = decode(BEACON).hex_id


shared_desk = cache(Desk)


class Watch:
    def __init__(self, *settings, silences=None, started=START):
        self.desk = copy(shared_desk("FMCC", *settings))
        self.desk.state = MemoryState()
        self.monitor = Monitor(self.desk.core.centre, started, silences or {})
        self.alarms = []

    def take(self, text, now=None, link="spool"):
        outcome = self.desk.process(text, now)
        self.alarms += self.monitor.received(link, outcome, self.desk.now)
        return outcome

    def deliver(self, outcome, minutes):
        sent = [each for decision in outcome.decisions for each in decision.sent]
        assert sent
        for each in sent:
            self.alarms += self.monitor.delivered(each.to, [each.number], at(minutes))

    def listen(self, minutes, now=START):
        self.alarms += self.monitor.listened(minutes * 60, now)

    def texts(self, kind):
        return [alarm.text for alarm in self.alarms if alarm.kind == kind]

    def count(self, kind):
        return len(self.texts(kind))


def sent_at(minutes, text):
    return f"{text[:18]}{at(minutes):%y %j %H%M}{text[29:]}"


def bursts(count, text):
    assert text.count("/02/FFFE") == 1
    return text.replace("/02/FFFE", f"/{count:02}/FFFE")


def corrupt(text):
    return text.replace("/LASSIT", "/SURPLUS/FIELD\n/LASSIT")


@pytest.mark.parametrize(("over", "alarms"), [(0, 0), (SECOND, 1)])
@pytest.mark.parametrize(
    ("text", "limit"),
    [
        (sent_at(5, plain(BEACON)), 30),
        # The pass ended 8 minutes after TCA, or when the LUT sent the alert if that was sooner.
        (sent_at(15, doppler(BEACON, FRANCE, USA)), 8 + 20),
        (sent_at(3, doppler(BEACON, FRANCE, USA)), 3 + 20),
        # Time in the satellite's memory does not count.
        (sent_at(100, doppler(BEACON, FRANCE, USA).replace("/+4/", "/-4/")), 100 + 20),
    ],
    ids=["geosar", "local", "prompt", "global"],
)
def test_system_timing_runs_until_delivery(text, limit, over, alarms):
    watch = Watch()
    watch.deliver(watch.take(text), limit + over)
    assert [alarm.kind for alarm in watch.alarms] == ["timing"] * alarms


def test_only_leosar_and_geosar_alerts_to_an_authority_are_timed():
    watch = Watch()
    watch.deliver(watch.take(plain(epirb(USA, country=366))), 90)
    watch.deliver(watch.take(meosar(BEACON, FRANCE)), 90)
    assert watch.alarms == []


def test_late_alerts_give_one_alarm_an_hour_which_counts_the_rest():
    watch = Watch()
    for serial, minutes in enumerate([40, 41, 100 - SECOND, 100], 1):
        watch.deliver(watch.take(plain(epirb(serial=serial))), minutes)
    first, second = watch.texts("timing")
    assert "2400 s" in first
    assert second.endswith("Late since the last alarm: 2.")


@pytest.mark.parametrize(
    ("started", "arrives", "alarms"), [(0, 11, 0), (0, 11 + SECOND, 1), (59, 60, 0)]
)
def test_transfer_time_leaves_out_the_stamps_minute_and_downtime(started, arrives, alarms):
    watch = Watch(started=at(started))
    watch.take(plain(BEACON), at(arrives))
    assert watch.count("timing") == alarms


@pytest.mark.parametrize(
    ("settings", "text", "minutes"),
    [
        ((), plain(BEACON), 30),
        ((), meosar(BEACON), 30),
        ((), doppler(BEACON, FRANCE, GERMANY), 180),
        ((f"luts.{LUT}.kind=leolut",), None, 180),
        ((f"monitoring.lut_silent_minutes.{LUT}=7",), plain(BEACON), 7),
    ],
    ids=["geolut", "meolut", "leolut", "never heard", "own limit"],
)
def test_a_silent_lut_gives_one_alarm_for_each_silence(settings, text, minutes):
    watch = Watch(*settings)
    for episode in range(2):
        if text or episode:
            watch.take(text or plain(BEACON))
        watch.listen(minutes)
        assert watch.count("lut_silent") == episode
        watch.listen(SECOND)
        assert watch.count("lut_silent") == episode + 1
        watch.listen(1000)
    assert watch.count("lut_silent") == 2


def test_silence_goes_on_after_a_restart_without_the_downtime():
    before = Watch()
    before.take(plain(BEACON))
    before.listen(20)
    after = Watch(silences=before.monitor.silences.luts, started=at(5000))
    after.listen(10, at(5010))
    assert after.alarms == []
    after.listen(SECOND, at(5011))
    assert "last heard at 2025-03-10 12:01" in after.texts("lut_silent")[0]


def test_an_mcc_and_an_excused_lut_may_be_silent():
    watch = Watch(f"monitoring.lut_silent_minutes.{LUT}=0")
    watch.take(plain(BEACON))
    watch.take(plain(BEACON, sender="3660"))
    watch.listen(1000)
    assert watch.count("lut_silent") == 0


@pytest.mark.parametrize(("good", "bad", "alarms"), [(57, 3, 0), (56, 3, 1), (1, 2, 0), (1, 30, 1)])
def test_format_errors_over_five_percent_of_a_senders_messages(good, bad, alarms):
    watch = Watch()
    for text in [plain(BEACON)] * good + [corrupt(plain(BEACON))] * bad:
        watch.take(text)
        watch.take(plain(BEACON, sender="9992"))
    assert watch.count("format_errors") == alarms
    assert all(f"from {LUT} on link spool" in text for text in watch.texts("format_errors"))


@pytest.mark.parametrize(("good", "alarms"), [(99, 1), (100, 2)])
def test_unreadable_input_counts_against_its_link_until_a_hundred_are_clean(good, alarms):
    watch = Watch()
    rubbish = corrupt(plain(BEACON)).replace(LUT, "????", 1)
    for text in [rubbish] * 3 + [plain(BEACON)] * good + [rubbish] * 6:
        watch.take(text, START, link="ftp")
        watch.take(plain(BEACON), START)
    assert watch.count("format_errors") == alarms
    assert "3 of the last 3 messages on link ftp" in watch.texts("format_errors")[0]


@pytest.mark.parametrize(
    ("count", "seconds", "alarms"),
    [(11, 450, 1), (11, 451, 0), (10, 90, 0), (21, 900, 1), (21, 901, 0)],
)
def test_over_ten_bursts_at_45_seconds_or_less_in_one_alert(count, seconds, alarms):
    watch = Watch()
    watch.take(bursts(count, meosar(BEACON, lasting=seconds / 60)))
    assert watch.count("beacon_fault") == alarms


@pytest.mark.parametrize(
    ("count", "period", "alarms"), [(11, 45, 1), (40, 45, 1), (40, 46, 0), (10, 5, 0)]
)
def test_bursts_in_overlapping_alerts_from_two_luts_count_once(count, period, alarms):
    watch = Watch()
    for burst in range(1, count):
        for lut in (LUT, "9992"):
            text = meosar(BEACON, minutes=burst * period / 60, lasting=period / 60)
            watch.take(text.replace(LUT, lut))
    assert watch.count("beacon_fault") == alarms


def test_beacons_that_are_meant_to_be_fast_are_no_fault():
    watch = Watch(f'rules.reference_beacons=["{HEX_ID}"]')
    for beacon in (elt_dt(FRANCE), BEACON):
        assert not watch.take(bursts(20, meosar(beacon, lasting=2))).refusal
    assert not watch.take(meosar(sgb(), lasting=2).replace("/02\n", "/20\n")).refusal
    assert watch.count("beacon_fault") == 0


@pytest.mark.parametrize(
    ("count", "minutes", "alarms"), [(31, 480, 1), (31, 480 + SECOND, 0), (30, 60, 0), (90, 90, 1)]
)
def test_over_thirty_inverted_bursts_in_eight_hours(count, minutes, alarms):
    watch = Watch()
    for burst in range(count):
        when = minutes * burst / (count - 1)
        watch.take(bursts(1, meosar(BEACON, minutes=when, lasting=0, sync=INVERTED)))
    assert watch.count("beacon_fault") == alarms
    assert all(HEX_ID in text and "inverted" in text for text in watch.texts("beacon_fault"))


@pytest.mark.parametrize(
    ("reference", "step_hz", "hours", "alarms"),
    [
        *((False, 10.0, 8, 0), (False, 10.2, 8, 1), (False, 10.2, 7.9, 0)),
        *((True, 4.0, 8, 0), (True, 4.2, 8, 1)),
    ],
)
def test_geosar_frequency_stability(reference, step_hz, hours, alarms):
    """Two frequencies lie half their step from the mean. The first hour's is left out."""
    watch = Watch(*[f'rules.reference_beacons=["{HEX_ID}"]'] * reference)
    for hour, hz in [(0, 500), (0.9, 300), (1, 0), (4, step_hz), (hours, 0)]:
        watch.take(plain(BEACON, minutes=hour * 60).replace("+12000.0", f"{12000 + hz:+08.1f}"))
    assert watch.count("lut_quality") == alarms


@pytest.mark.parametrize(("messages", "alarms"), [(14, 1), (15, 0), (21, 0), (22, 1)])
def test_geosar_rate_of_reception_from_75_to_105_percent(messages, alarms):
    """INT(1 + 14400 / 750) is 20 messages."""
    watch = Watch(f"monitoring.geosar_beacon_seconds.{HEX_ID}=750")
    for minutes in [0, *range(60, 60 + messages), 480]:
        watch.take(plain(BEACON, minutes=minutes))
    assert watch.count("lut_quality") == alarms


@pytest.mark.parametrize(("days", "alarms"), [([6], 0), ([7], 1), ([20], 1), ([6, 6], 0)])
def test_single_point_alerts_over_one_and_a_half_times_the_baseline(days, alarms):
    watch = Watch(f"monitoring.single_point_baselines.{LUT}=4")
    for day, count in enumerate(days):
        for serial in range(count):
            text = plain(epirb(serial=serial), minutes=day * 1440, spacecraft=12)
            watch.take(text)
            watch.take(text.replace("/03\n", "/01\n"))
    assert watch.count("lut_quality") == alarms


@pytest.mark.parametrize(("near", "far", "alarms"), [(19, 1, 0), (18, 2, 1), (0, 19, 0)])
def test_a_days_doa_positions_within_30_km_of_the_encoded_one(near, far, alarms):
    watch = Watch()
    for serial, km in enumerate([29.8] * near + [30.2] * far):
        watch.take(meosar(epirb(FRANCE, serial=serial), east(FRANCE, km)))
    watch.listen(0, START + timedelta(hours=12, seconds=-1))
    assert watch.alarms == []
    watch.listen(0, START + timedelta(hours=12))
    assert watch.count("lut_quality") == alarms
