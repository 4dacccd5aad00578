from datetime import UTC, datetime, timedelta
from math import acos, asin, cos, degrees, dist, radians, sin, sqrt, tau

import pytest

from mcc.orbits import Observer, Orbit, OrbitError, StateVector, fit
from tests.orbits.verification import published, two_lines

WHEN = datetime(2025, 3, 10, tzinfo=UTC)
EQUATOR_KM = 6378.137
SUN_SYNCHRONOUS, GPS, MOLNIYA, INCLINED_GEO, GEO, FLAT_GEO = 28057, 28129, 8195, 24208, 28626, 25954


@pytest.mark.parametrize("norad", [5, SUN_SYNCHRONOUS, GPS, MOLNIYA, INCLINED_GEO, GEO])
def test_two_line_elements_give_the_published_states(norad):
    orbit, steps = Orbit.from_two_lines(*two_lines(norad)), published(norad)
    assert len(steps) > 10
    for when, position, velocity in steps:
        state = orbit.earth_fixed(when)
        assert dist(state.position_km, position) < 0.05
        assert dist(state.velocity_km_s, velocity) < 1e-5


@pytest.mark.parametrize(
    ("norad", "km"),
    [
        (SUN_SYNCHRONOUS, 0.5),
        (GPS, 0.1),
        (MOLNIYA, 0.5),
        (INCLINED_GEO, 0.1),
        (GEO, 30),
        (FLAT_GEO, 30),
    ],
)
def test_a_fit_to_any_one_published_state_gives_all_the_others(norad, km):
    steps = published(norad)
    for epoch, *state in steps:
        orbit = fit(StateVector(*state), epoch)
        assert max(dist(orbit.earth_fixed(when)[0], place) for when, place, _ in steps) < km


@pytest.mark.parametrize("longitude", range(0, 360, 45))
def test_a_satellite_at_rest_at_geostationary_height_stays(longitude):
    place = (42164.2 * cos(radians(longitude)), 42164.2 * sin(radians(longitude)), 0)
    orbit = fit(StateVector(place, (0, 0, 0)), WHEN)
    assert dist(orbit.earth_fixed(WHEN + timedelta(0.5)).position_km, place) < 40


@pytest.mark.parametrize(
    "state",
    [
        ((0, 0, 0), (0, 0, 0)),
        ((7200, 0, 0), (0, 0, 0)),
        ((7200, 0, 0), (0, 0, 12)),
        ((0, 0, 7200), (0, 0, 1)),
        ((7200, 0, 0), (0, 0, float("nan"))),
    ],
)
def test_what_is_no_orbit_is_refused(state):
    with pytest.raises(OrbitError):
        fit(StateVector(*state), WHEN)


def test_a_decayed_satellite_has_no_position_and_no_rise():
    orbit = Orbit.from_two_lines(*two_lines(29141))
    later = orbit.epoch + timedelta(hours=8)
    with pytest.raises(OrbitError):
        orbit.earth_fixed(later)
    assert list(Observer(0, 0).rises(orbit, later, later + timedelta(hours=2))) == []


@pytest.mark.parametrize(
    ("observer", "satellite", "elevation"),
    [
        ((0, 90), (0, 8000, 0), 90),
        ((0, 0), (EQUATOR_KM, 0, 3000), 0),
        ((0, 0), (EQUATOR_KM - 500, 500, 0), -45),
        ((90, 0), (1000, 0, 6356.752 + 1000), 45),
        ((0, degrees(acos(EQUATOR_KM / 42164))), (42164, 0, 0), 0),
        ((45, 0), (4517.591 + 700, 0, 4487.348 + 700), 90),
    ],
)
def test_elevation(observer, satellite, elevation):
    assert Observer(*observer).elevation_degrees(satellite) == pytest.approx(elevation, abs=0.001)


def test_a_polar_orbit_rises_at_the_pole_once_a_revolution():
    radius = 7200
    speed, period = sqrt(398600.8 / radius), tau * sqrt(radius**3 / 398600.8)
    orbit = fit(StateVector((radius, 0, 0), (0, -radius * tau / 86164.1, speed)), WHEN)
    rises = list(Observer(90, 0).rises(orbit, WHEN, WHEN + timedelta(seconds=5 * period)))
    first = period * asin(6356.752 / radius) / tau
    # The circle leaves out the Earth's flattening, which changes the period by seconds.
    assert [(rise - WHEN).total_seconds() for rise in rises] == [
        pytest.approx(first + turn * period, abs=5 + 10 * turn) for turn in range(5)
    ]
