"""The smallest case of each breach that A.001 demands, and of each that its letter would allow."""

from dataclasses import replace

import pytest

from mcc.simulator.beacons.schedules import cancellation_bursts
from mcc.simulator.trial.findings import Cause, Property
from tests.simulator.script import (
    ALGIERS,
    EPIRB,
    FRANCE,
    GNSS_EPIRB,
    MADRID,
    OSLO,
    PARIS,
    ROME,
    SGB,
    SHIP_SECURITY,
    SWEDEN,
    TEST_BEACON,
    Script,
    astride_the_pyrenees,
)


def told(script):
    return [to for _, to, sit in script.delivered() if sit == 185]


def test_a_position_measured_across_a_boundary_is_for_the_authority_there():
    france, spain = astride_the_pyrenees()
    script = Script(EPIRB, SWEDEN, france).meo("FMCC", 10, spain).run()
    assert "SPOC-ES" in told(script)
    assert script.breaches() == {}


def test_matching_positions_on_both_sides_of_a_boundary_reach_both():
    """3.2.3.2.1: the second position matches the first, and is redundant but for its region."""
    france, spain = astride_the_pyrenees()
    script = Script(EPIRB, SWEDEN, france).meo("FMCC", 10, spain).meo("FMCC", 12, france).run()
    assert {"SPOC-ES", "SPOC-FR"} <= set(told(script))
    assert script.breaches() == {}


def test_uncorroborated_alert():
    """4.2.1.4: one burst through one satellite goes to no SPOC, though it holds a position."""
    script = Script(GNSS_EPIRB, FRANCE, PARIS).meo("FMCC", 10, satellites=(401,), bursts=1).run()
    assert told(script) == []
    assert script.breaches() == {Property.LOCATED: [Cause.UNCORROBORATED]}


@pytest.mark.parametrize("corroborated_at", ["FMCC", "SPMCC"])
def test_a_lone_bursts_position_is_sent_once_any_mcc_has_another_burst(corroborated_at):
    script = Script(GNSS_EPIRB, SWEDEN, PARIS).meo("SPMCC", 10, satellites=(401,), bursts=1)
    script.geo(corroborated_at, 12, gnss=False).run()
    assert "SPOC-FR" in told(script)
    assert script.breaches() == {}


def test_a_false_confirmation_gives_way_to_later_positions_that_agree():
    script = Script(EPIRB, FRANCE, OSLO).doppler("FMCC", 10, MADRID, ROME).meo("FMCC", 20, MADRID)
    script.meo("FMCC", 40, OSLO).meo("FMCC", 80, OSLO).run()
    assert "SPOC-NO" in told(script)
    assert script.breaches() == {}


def test_yesterdays_position_does_not_keep_todays_from_its_authority():
    script = Script(GNSS_EPIRB, FRANCE, OSLO, seconds=600).meo("FMCC", 5, OSLO, sent=22 * 60 + 10)
    script.next_day(PARIS).geo("FMCC", 5, gnss=False).meo("FMCC", 15, PARIS).run()
    assert any("48 54.0N 002 24.0E" in text for text in script.texts_for("SPOC-FR"))
    assert script.breaches() == {}


def test_a_beacon_that_drifts_into_another_region_is_reported_there():
    france, _ = astride_the_pyrenees(km=10)
    script = Script(EPIRB, SWEDEN, france, course_degrees=180, km_a_second=5 / 3600)
    for minute in range(10, 480, 40):
        beacon = script.case.activation
        script.meo("FMCC", minute, beacon.position_at(beacon.start + minute * 60))
    assert {"SPOC-FR", "SPOC-ES"} <= set(told(script.run()))
    assert script.breaches() == {}


def test_overtaken_by_its_cancellation():
    """4.2.11: an alert from before a confirmed cancellation is filtered."""
    script = Script(SGB, SWEDEN, PARIS)
    beacon = script.case.activation
    end = beacon.start + 600
    times = (beacon.start, *cancellation_bursts(end))
    script.case.activation = replace(beacon, end=end, times=times)
    for seconds in (10, 20, 30):
        script.geo("NMCC", 10 + seconds / 60, bursts=1, gnss=False)
    script.meo("NMCC", 5, PARIS, sent=15).run()
    assert "SPOC-FR" not in told(script)
    assert script.breaches() == {Property.LOCATED: [Cause.CANCELLED]}


def test_an_image_that_comes_after_the_confirmation_is_put_right():
    """By the letter of 3.2.5, FMCC would send nothing back for the image that Algeria was given."""
    script = Script(EPIRB, FRANCE, PARIS).meo("FMCC", 10, PARIS)
    script.meo("FMCC", 45, PARIS).doppler("ALMCC", 50, PARIS, ALGIERS).run()
    assert "SPOC-DZ" in told(script)
    assert script.breaches() == {}


def test_a_confirmation_gets_past_an_mcc_that_had_already_confirmed():
    """By the letter of 3.2.5, FMCC would not pass on what SPMCC means for Italy."""
    script = Script(EPIRB, FRANCE, PARIS).doppler("SPMCC", 10, PARIS, ROME, sent=60)
    script.meo("FMCC", 10, PARIS).meo("FMCC", 45, PARIS)
    script.doppler("ITMCC", 10, PARIS, ROME, sent=60).meo("SPMCC", 70, PARIS).run()
    assert "SPOC-IT" in told(script)
    assert script.breaches() == {}


def test_a_confirmation_in_a_sit_with_no_mark_still_puts_a_wrong_position_right():
    """SIT 124 holds only the encoded position. SPMCC has nothing that it matches."""
    script = Script(GNSS_EPIRB, FRANCE, PARIS).meo("FMCC", 5, PARIS, gnss=False)
    script.meo("FMCC", 6, MADRID, gnss=False).geo("FMCC", 20).run()
    assert ("FMCC", "SPMCC", 124) in script.between_mccs()
    assert script.breaches() == {}


def test_a_damaged_ship_security_message_goes_to_the_rcc():
    """4.2.1.1.4 d: an invalid message is sent by its position alone."""
    script = Script(SHIP_SECURITY, SWEDEN, PARIS).meo("FMCC", 10, PARIS, flip=50).run()
    assert told(script) == ["SPOC-FR"]
    assert script.breaches() == {
        Property.LOCATED: [Cause.DAMAGED],
        Property.SECURITY: [Cause.DAMAGED],
    }


def test_a_damaged_test_message_goes_to_the_rcc():
    script = Script(TEST_BEACON, FRANCE, PARIS).meo("FMCC", 10, PARIS, flip=50).run()
    assert told(script) == ["SPOC-FR"]
    assert script.breaches() == {Property.TESTS: [Cause.DAMAGED]}


@pytest.mark.parametrize("model", [SHIP_SECURITY, TEST_BEACON], ids=["ship security", "test"])
def test_a_damaged_copy_of_a_known_message_reaches_no_rcc(model):
    """4.2.1.1.4 b. Bit 100 is in BCH-1, so bits 26-85 are as they were sent."""
    script = Script(model, FRANCE, PARIS).geo("FMCC", 5).meo("FMCC", 10, PARIS, flip=100).run()
    assert "SPOC-FR" not in told(script)
    assert script.breaches() == {}


def test_the_image_of_a_damaged_copy_of_a_known_message_is_put_right():
    script = Script(GNSS_EPIRB, FRANCE, PARIS).geo("FMCC", 5)
    script.doppler("FMCC", 10, PARIS, ROME, flip=100).meo("FMCC", 20, PARIS).run()
    assert script.texts_for("SPOC-FR")
    assert script.breaches() == {}
