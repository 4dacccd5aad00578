from math import atan2, cos, degrees, radians, sin, tau
from random import Random

import pytest

from mcc.distribution.geometry import Position, distance_km
from mcc.simulator import satellites

NOON = 1_772_366_400
DAY = 86400


def places(count):
    random = Random(1)
    return [Position(random.uniform(-89, 89), random.uniform(-180, 180)) for _ in range(count)]


def under(satellite, time):
    return satellites.to_position(satellite.above(time))


def elevation(satellite, time, position):
    angle = distance_km(under(satellite, time), position) / 6371
    return degrees(atan2(cos(angle) - 6371 / satellite.radius_km, sin(angle)))


@pytest.mark.parametrize(
    ("satellite", "minutes"),
    [
        (satellites.LEO[0], 102),
        (satellites.MEO[0], 718),
        (satellites.MEO[-1], 845),
        (satellites.GEO[0], 1436),
    ],
    ids=["NOAA", "GPS", "Galileo", "geostationary"],
)
def test_periods_are_the_published_ones(satellite, minutes):
    assert tau / satellite.rate / 60 == pytest.approx(minutes, abs=1)


def test_a_geostationary_satellite_keeps_station():
    for time in (0, NOON, NOON + 12345):
        assert under(satellites.GEO[0], time) == pytest.approx((0, -75), abs=0.001)


@pytest.mark.parametrize("satellite", [satellites.LEO[0], satellites.GEO[0], satellites.MEO[0]])
def test_a_satellite_sees_what_has_it_above_the_mask(satellite):
    for position in places(500):
        height = elevation(satellite, NOON, position)
        if abs(height - 5) > 0.5:  # The ellipsoid against the sphere.
            assert satellite.sees(NOON, satellites.to_vector(position)) == (height > 5)


def test_passes_are_those_that_stepping_through_the_day_finds():
    satellite = satellites.LEO[1]
    for position in places(25):
        place = satellites.to_vector(position)
        found = list(satellites.passes(satellite, place, NOON, NOON + DAY))
        assert [each.tca for each in found] == sorted({each.tca for each in found})
        for time in range(NOON, NOON + DAY, 60):
            height = elevation(satellite, time, position)
            if abs(height - 5) > 1:
                assert any(each.rises <= time <= each.sets for each in found) == (height > 5)


def test_a_place_and_its_image_have_one_range_curve_that_is_lowest_at_the_tca():
    satellite = satellites.LEO[2]
    checked = 0
    for position in places(40):
        place = satellites.to_vector(position)
        for seen in satellites.passes(satellite, place, NOON, NOON + DAY):
            nearness = [
                satellites.dot(satellite.above(seen.tca + step), place) for step in (-2, 0, 2)
            ]
            assert max(nearness) == nearness[1]
            for step in (-60, 0, 60):
                point = under(satellite, seen.tca + step)
                assert distance_km(point, seen.image) == pytest.approx(
                    distance_km(point, position), rel=0.01, abs=8
                )
            assert distance_km(position, seen.image) == pytest.approx(
                2 * radians(seen.cross_track_degrees) * 6371, rel=0.01
            )
            checked += 1
    assert checked > 100


def test_medium_orbits_cover_the_earth_many_times_over():
    for position in places(200):
        assert sum(each.sees(NOON, satellites.to_vector(position)) for each in satellites.MEO) >= 8
