"""A.001 3.6.5 and 3.6.6."""

import pytest

from mcc.core.system import SpaceView
from tests.core.system.system_sits import DAY, alarms, destinations, orbit_sit, sarp_sit, status
from tests.support.desk import Desk, at

TIMES = """\
MANOEUVRE START TIME: 10 MAR 2025 1400 UTC
MANOEUVRE END TIME: 10 MAR 2025 1410 UTC
"""
MANOEUVRE = f"""\
TO: ALL MCCS
FROM: USMCC
SUBJECT: MANOEUVRE OF SATELLITE S13
STATUS OF MANOEUVRE: SCHEDULED
TYPE OF MANOEUVRE: IN PLANE
SAR INSTRUMENTS ACTIVE DURING MANOEUVRE: YES
{TIMES}TIME NEW ORBIT VECTORS ARE EXPECTED: 10 MAR 2025 1800 UTC
MAXIMUM EXPECTED CHANGE IN SATELLITE POSITION DUE TO THE SATELLITE
MANOEUVRE: 40 KM AFTER 24 HOURS
MAXIMUM EXPECTED ERROR IN DOPPLER LOCATION: 45 KM AFTER 24
HOURS
THIS DOPPLER LOCATION ERROR INCLUDES A NOMINAL SYSTEM ERROR OF 5
KM."""
REACTIVATION = """\
TO: ALL MCCS
FROM: FMCC
SUBJECT: REACTIVATION OF THE SARP INSTRUMENT ON S13

THE SARP INSTRUMENT WAS REACTIVATED AT 11 MAR 2025 12:00
THE SARP RESUMED NORMAL OPERATIONS AT 11 MAR 2025 13:00
NEW SARP TCAL DATA WILL BE SENT AT 12 MAR 2025 16:00"""
AROUND = (119, 120, 130 + DAY, 131 + DAY)
DURING = [False, True, True, False]


def view(desk):
    return SpaceView(desk.core.centre.settings, desk.state)


def warned(desk, *minutes):
    return [view(desk).manoeuvred(13, at(each)) for each in minutes]


def filtered(desk, *minutes):
    return [view(desk).sarp_uncalibrated(13, at(each)) for each in minutes]


@pytest.mark.parametrize(
    "text",
    [
        MANOEUVRE,
        MANOEUVRE.replace("MANOEUVRE", "MANEUVER").replace("S13", "SARSAT-13").lower(),
        MANOEUVRE.replace("\n", "\n\n  ").replace("S13", "<S13>").replace("2025 14", "25 14:"),
        MANOEUVRE.replace("45 KM", "UNKNOWN"),
    ],
)
def test_alerts_are_warned_for_24_hours(text):
    desk = Desk()
    assert alarms(desk.process(status(text))) == ["status"]
    assert warned(desk, *AROUND) == DURING
    assert not view(desk).manoeuvred(12, at(130))


def test_a_later_notice_corrects_or_cancels():
    desk = Desk()
    executed = MANOEUVRE.replace("SCHEDULED", "EXECUTED").replace("45 KM", "10 KM")
    for text, expected in [
        (MANOEUVRE, True),
        (MANOEUVRE.replace("SCHEDULED", "CANCELLED"), False),
        (MANOEUVRE.replace("1400", "1401"), True),
        (executed, False),
    ]:
        desk.process(status(text))
        assert warned(desk, 200) == [expected]


def test_a_notice_may_give_several_burns():
    desk = Desk()
    desk.process(status(MANOEUVRE.replace(TIMES, TIMES + TIMES.replace("10 MAR", "13 MAR"))))
    assert warned(desk, 200, 2 * DAY, 200 + 3 * DAY) == [True, False, True]


@pytest.mark.parametrize(
    ("sit", "minutes", "km", "valid"),
    [
        (216, 300, 39, True),
        (216, 300, 41, False),
        (215, 300, 39, False),
        (216, 131 + DAY, 39, False),
    ],
)
def test_sit_216_is_valid_within_the_notices_tolerance(sit, minutes, km, valid):
    desk = Desk("FMCC", "luts.2271.kind=leolut")
    desk.take(orbit_sit(), status(MANOEUVRE))
    assert view(desk).position_km(13, at(100)) is not None
    assert view(desk).position_km(13, at(minutes)) is None
    outcome = desk.process(orbit_sit(minutes, sit=sit, z_km=km, z_m_s=30))
    assert alarms(outcome) == ([] if valid else ["anomaly"])
    assert "LUT-2271" in destinations(outcome)
    assert (view(desk).position_km(13, at(minutes)) is not None) == valid
    assert view(desk).position_km(13, at(100)) is None


@pytest.mark.parametrize(
    ("text", "command"),
    [
        (MANOEUVRE.replace("S13", "THE NEW ONE"), "manoeuvre"),
        (MANOEUVRE.replace("10 MAR 2025 1400", "31 FEB 2025 1400"), "manoeuvre"),
        (MANOEUVRE.replace("1410", "1310"), "manoeuvre"),
        (REACTIVATION.replace("11 MAR 2025", "NOON"), "sarp-reactivated"),
    ],
)
def test_an_unreadable_notice_is_forwarded_and_names_the_command(text, command):
    outcome = Desk().process(status(text))
    assert alarms(outcome) == ["status", "notice"]
    assert command in outcome.alarms[1].text
    assert "ITMCC" in destinations(outcome)


def test_the_manoeuvre_command():
    desk = Desk()
    fields = {"satellite": "S13", "start": "2025-03-10T15:00+01:00", "end": "2025-03-10T14:10"}
    desk.command("manoeuvre", **fields, doppler_error_km=11)
    assert warned(desk, *AROUND) == DURING
    desk.command("manoeuvre", **fields, cancel=True)
    assert warned(desk, 130) == [False]
    for key, value in [("satellite", "X"), ("end", "2025-03-09T00:00"), ("start", "5")]:
        assert desk.command("manoeuvre", **fields | {key: value}).refusal.startswith(key)


def test_the_operators_own_notice_takes_effect():
    desk = Desk("USMCC")
    desk.command("send-status", text=MANOEUVRE)
    assert warned(desk, *AROUND) == DURING


@pytest.fixture
def reactivated():
    desk = Desk()
    desk.take(sarp_sit(), status(REACTIVATION, minutes=DAY + 60))
    return desk


def test_after_reactivation_any_time_is_valid_once(reactivated):
    assert filtered(reactivated, DAY - 1, DAY, 3 * DAY) == [False, True, True]
    assert alarms(reactivated.process(sarp_sit(1, late_ms=77_000, minutes=2 * DAY))) == []
    reactivated.process(status(REACTIVATION, minutes=3 * DAY))
    assert filtered(reactivated, 2 * DAY, 2 * DAY + 1, 4 * DAY) == [True, False, False]
    assert alarms(reactivated.process(sarp_sit(3, late_ms=77_020))) == ["anomaly"]


def test_the_frequency_is_still_validated(reactivated):
    assert alarms(reactivated.process(sarp_sit(1, late_ms=77_000, more_hz=1))) == ["anomaly"]
    assert filtered(reactivated, 3 * DAY) == [True]


def test_a_late_calibration_from_before_does_not_end_the_wait(reactivated):
    reactivated.process(sarp_sit(late_ms=1, minutes=2 * DAY))
    assert filtered(reactivated, 3 * DAY) == [True]


def test_a_calibration_may_overtake_its_notice():
    desk = Desk()
    desk.take(sarp_sit(), sarp_sit(1, late_ms=77_000), status(REACTIVATION, minutes=2 * DAY))
    assert filtered(desk, 2 * DAY + 5) == [False]


def test_the_wait_has_a_limit_and_the_operator_can_end_it():
    desk = Desk()
    desk.command("sarp-reactivated", satellite=13)
    assert filtered(desk, -1, 0, 8 * DAY) == [False, True, False]
    desk.command("sarp-reactivated", satellite=13, cancel=True)
    assert filtered(desk, 0) == [False]
