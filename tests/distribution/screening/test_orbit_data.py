"""What orbit data changes in an alert. Where the satellite is comes from the sgp4 library."""

import re
from math import atan2, degrees, hypot

import pytest

from tests.core.system.system_sits import orbit_sit, state
from tests.support.desk import (
    FRANCE,
    ITALY,
    Desk,
    at,
    doppler,
    east,
    epirb,
    flipped,
    meosar,
    plain,
    text_to,
)

DAY = 24 * 60
SATELLITE = 13


def beneath(minutes):
    (x, y, z), _ = state(minutes)
    return degrees(atan2(z, hypot(x, y))), degrees(atan2(y, x))


# From about 830 km the elevation is -5 degrees some 3,650 km away.
@pytest.mark.parametrize(("km", "word"), [(3400, "I3"), (3900, "I1")])
def test_the_footprint_follows_the_orbit(km, word):
    text = plain(epirb(east(beneath(25), km)), minutes=25, spacecraft=SATELLITE)
    assert Desk().take(orbit_sit(), text).input == word
    assert Desk().take(text).input == "I3"


def test_stale_orbit_data_suppresses_no_position():
    minutes = 60 * DAY
    text = plain(epirb(east(beneath(minutes), 15_000)), minutes=minutes, spacecraft=SATELLITE)
    assert Desk().take(orbit_sit(), text).input == "I3"


def test_an_unlocated_pass_shows_the_image_of_a_later_one():
    desk, near = Desk(), east(beneath(25), 2000)
    desk.take(orbit_sit(), plain(epirb(), minutes=25, spacecraft=SATELLITE))
    decision = desk.take(doppler(epirb(), near, east(beneath(25), 5000), minutes=60))
    assert "THE B POSITION IS LIKELY TO BE AN IMAGE" in text_to(decision, "SPOC-FR", 185)


def test_sixteen_paragraphs_give_the_next_pass():
    desk = Desk("FMCC", "destinations.SPOC-FR.layout=paragraphs")
    text = text_to(desk.take(orbit_sit(), plain(epirb(beneath(55)))), "SPOC-FR", 185)
    hour, minute = re.search(r"ENCODED - 10 MAR 25 (\d\d)(\d\d) UTC SARSAT 13", text).groups()
    # An overhead pass rises about 8 minutes before its highest point.
    assert 45 <= (int(hour) - 12) * 60 + int(minute) <= 50


@pytest.mark.parametrize(("error_km", "noted"), [(11, True), (10, False)])
def test_a_manoeuvre_is_noted_in_sit_185(error_km, noted):
    desk = Desk()
    desk.command("manoeuvre", satellite=12, start=at(0).isoformat(), doppler_error_km=error_km)
    decision = desk.take(doppler(epirb(), FRANCE, ITALY, minutes=60))
    assert ("MANOEUVRE" in text_to(decision, "SPOC-FR")) == noted


@pytest.mark.parametrize(("sender", "word"), [("9991", "I1"), ("3660", "I2")])
def test_own_doppler_positions_wait_for_sarp_calibration(sender, word):
    desk = Desk()
    desk.command("sarp-reactivated", satellite=12)
    decision = desk.take(doppler(epirb(), FRANCE, ITALY, minutes=60, sender=sender))
    assert decision.input == word
    assert text_to(decision, "SPOC-FR")


@pytest.mark.parametrize(("minutes", "outside"), [(0, False), (40, False), (70, True)])
def test_a_doa_position_may_be_in_the_footprint_at_the_first_or_the_last_burst(minutes, outside):
    text = meosar(epirb(), beneath(minutes), minutes=40, lasting=40, satellites=(SATELLITE, 401))
    decision = Desk().take(orbit_sit(), text)
    assert ["4.2.1.2" in each for each in decision.warnings] == [True] * outside


def test_an_orbit_outranks_the_midpoint_of_a_doppler_pair():
    a, b, encoded = (east(beneath(25), km) for km in (2000, 2400, -3000))
    text = doppler(epirb(encoded), a, b, minutes=25, spacecraft=SATELLITE)
    assert (Desk().take(orbit_sit(), text).input, Desk().take(text).input) == ("I4", "I2")


def test_an_invalid_message_is_filtered_if_its_doppler_positions_are_dropped():
    desk = Desk()
    desk.command("sarp-reactivated", satellite=12)
    decision = desk.take(doppler(flipped(epirb(), 106), FRANCE, ITALY, minutes=60))
    assert decision.sent == ()
    assert all(section in decision.reason for section in ("4.2.1.1.4 e", "3.6.6"))
