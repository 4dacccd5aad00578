"""The smallest case of each way in which MCCs that follow A.001 break a property."""

from dataclasses import replace

from mcc.distribution.geometry import Position, distance_km, midpoint, travel
from mcc.settings import Settings
from mcc.simulator.schedules import cancellation_bursts
from mcc.simulator.trial.atlas import Atlas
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
)


def astride_the_pyrenees():
    """Two places 6 km apart, the first in France and the second in Spain."""
    atlas, north, south = Atlas.of(Settings()), Position(44, 0), Position(41, 0)
    while distance_km(north, south) > 0.1:
        middle = midpoint(north, south)
        north, south = (middle, south) if atlas.at(middle) == {"SPOC-FR"} else (north, middle)
    return travel(north, 0, 3), travel(south, 180, 3)


def told(script):
    return [to for _, to, sit in script.delivered() if sit == 185]


def test_measured_across_a_boundary():
    france, spain = astride_the_pyrenees()
    script = Script(EPIRB, SWEDEN, france).meo("FMCC", 10, spain).run()
    assert sorted(told(script)) == ["SPOC-ES", "SPOC-SE"]
    assert script.breaches() == {Property.LOCATED: [Cause.ACROSS_BOUNDARY]}


def test_matched_across_a_boundary():
    """3.2.3.2.1: the second position matches the first, so it is redundant wherever it lies."""
    france, spain = astride_the_pyrenees()
    script = Script(EPIRB, SWEDEN, france).meo("FMCC", 10, spain).meo("FMCC", 12, france).run()
    assert sorted(told(script)) == ["SPOC-ES", "SPOC-SE"]
    assert script.breaches() == {Property.LOCATED: [Cause.MATCH_ACROSS_BOUNDARY]}


def test_uncorroborated_alert():
    """4.2.1.4: one burst through one satellite goes to no SPOC, though it holds a position."""
    script = Script(GNSS_EPIRB, FRANCE, PARIS).meo("FMCC", 10, satellites=(401,), bursts=1).run()
    assert told(script) == []
    assert script.breaches() == {Property.LOCATED: [Cause.UNCORROBORATED]}


def test_false_confirmation():
    """3.2.5: once two wrong positions have matched, later ones are not sorted by place."""
    script = Script(EPIRB, FRANCE, OSLO).doppler("FMCC", 10, MADRID, ROME).meo("FMCC", 20, MADRID)
    script.meo("FMCC", 40, OSLO).run()
    assert "SPOC-NO" not in told(script)
    assert script.breaches() == {
        Property.LOCATED: [Cause.FALSE_CONFIRMATION],
        Property.CORRECTED: [Cause.FALSE_CONFIRMATION] * 2,
    }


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


def test_confirmed_by_an_mcc_that_had_not_seen_the_wrong_position():
    """3.2.5: FMCC has confirmed, so it sends nothing back for the image that Algeria was given."""
    script = Script(EPIRB, FRANCE, PARIS).meo("FMCC", 10, PARIS)
    script.meo("FMCC", 45, PARIS).doppler("ALMCC", 50, PARIS, ALGIERS).run()
    assert told(script).count("SPOC-DZ") == 1
    assert script.breaches() == {Property.CORRECTED: [Cause.CONFIRMED_ELSEWHERE]}


def test_confirmation_stopped_at_an_mcc_that_had_already_confirmed():
    """3.2.5: FMCC, which has confirmed, does not pass on what SPMCC means for Italy."""
    script = Script(EPIRB, FRANCE, PARIS).doppler("SPMCC", 10, PARIS, ROME, sent=60)
    script.meo("FMCC", 10, PARIS).meo("FMCC", 45, PARIS)
    script.doppler("ITMCC", 10, PARIS, ROME, sent=60).meo("SPMCC", 70, PARIS).run()
    assert told(script).count("SPOC-IT") == 1
    assert script.breaches() == {Property.CORRECTED: [Cause.ALREADY_CONFIRMED]}


def test_confirmation_sent_in_a_sit_with_no_mark():
    """SIT 124 holds only the encoded position. SPMCC has nothing that it matches."""
    script = Script(GNSS_EPIRB, FRANCE, PARIS).meo("FMCC", 5, PARIS, gnss=False)
    script.meo("FMCC", 6, MADRID, gnss=False).geo("FMCC", 20).run()
    assert ("FMCC", "SPMCC", 124) in script.between_mccs()
    assert script.breaches() == {Property.CORRECTED: [Cause.UNMARKED]}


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


def test_the_image_of_a_damaged_message_is_never_put_right():
    """4.2.1.1.4 a: it has another ID, and so a site of its own."""
    script = Script(GNSS_EPIRB, FRANCE, PARIS).doppler("FMCC", 10, PARIS, ROME, flip=50)
    script.meo("FMCC", 20, PARIS).run()
    assert told(script).count("SPOC-IT") == 1
    assert script.breaches() == {Property.CORRECTED: [Cause.DAMAGED]}
