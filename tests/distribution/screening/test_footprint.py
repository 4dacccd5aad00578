"""A.001 4.2.1.2, 4.2.1.3 and 4.2.2 j. The geometry is checked against PROJ and known lengths."""

from math import radians, tan

import pytest
from pyproj import Transformer

from mcc.distribution.geometry import Position, distance_km, midpoint
from mcc.distribution.screening.footprint import Footprint
from mcc.settings import Rules
from tests.support.desk import FRANCE, Desk, doppler, epirb, north, plain


@pytest.mark.parametrize("place", [(0, 0), FRANCE, (-80, -120)])
@pytest.mark.parametrize(("elevation", "inside"), [(-4.999, True), (-5.001, False)])
def test_the_edge_is_5_degrees_below_the_horizon_of_wgs_84(place, elevation, inside):
    local = f"+proj=topocentric +ellps=WGS84 +lat_0={place[0]} +lon_0={place[1]}"
    east_north_up = 1.8e6, 2.4e6, 3e6 * tan(radians(elevation))
    metres = Transformer.from_pipeline(local).transform(*east_north_up, direction="INVERSE")
    footprint = Footprint([(tuple(each / 1000 for each in metres),)], Rules())
    assert footprint.excludes(Position(*place)) != inside


def test_a_quarter_of_the_equator():
    ends = Position(0, 0), Position(0, 90)
    assert distance_km(*ends) == pytest.approx(10_018.754, abs=0.001)
    assert midpoint(*ends) == pytest.approx((0, 45))


# From geostationary height the edge lies at an arc of 86.3 degrees, whichever way one goes.
@pytest.mark.parametrize("latitude", [-86.0, 86.0])
def test_a_geostationary_satellite_is_over_the_equator(latitude):
    assert (
        Desk("FMCC", "satellites.216.longitude=0").take(plain(epirb((latitude, 0)))).input == "I3"
    )


def test_an_ignored_encoded_position_is_explained():
    decision = Desk("FMCC", "satellites.216.longitude=-135").take(plain(epirb(FRANCE)))
    assert ["4.2.1.3" in each for each in decision.warnings] == [True]


# From 1,000 km the edge lies about 3,957 km away.
@pytest.mark.parametrize(("km", "word"), [(3900, "I4"), (4020, "I2")])
def test_the_footprint_of_a_doppler_pair_far_from_the_equator(km, word):
    middle = (60, 10)
    text = doppler(epirb(north(middle, -km)), north(middle, -500), north(middle, 500))
    assert Desk().take(text).input == word
