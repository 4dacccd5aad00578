import math
from pathlib import Path

import numpy as np
import pytest
import shapely
from pyproj import Geod
from shapely import box

import geosort
from geosort import MapError, Region, RegionMap, read_geojson, stand_in

GEOD = Geod(ellps="WGS84")
EQUATOR_DEGREE_KM = 111.319
POLAR_DEGREE_KM = 111.694


def map_of(**bounds):
    return RegionMap(Region(name, box(*corners)) for name, corners in bounds.items())


HALVES = map_of(W=(-180, -90, 0, 90), E=(0, -90, 180, 90))


@pytest.fixture(scope="module")
def shipped():
    return read_geojson(Path(geosort.__file__).parent / "data" / "stand_in.geojson")


def test_the_stand_in_covers_the_earth_exactly_once(shipped):
    areas = [region.area for region in shipped]
    assert shapely.union_all(areas).equals(box(-180, -90, 180, 90))
    assert shapely.area(areas).sum() == pytest.approx(360 * 180, abs=1e-6)


def test_the_grid_agrees_with_testing_every_region(shipped):
    random = np.random.default_rng(1)
    vertices = shapely.get_coordinates([region.area for region in shipped])
    points = np.vstack(
        [
            random.uniform((-180, -90), (180, 90), (20_000, 2)),
            random.choice(vertices, 5_000),
            random.choice(vertices, 10_000) + random.normal(0, 0.05, (10_000, 2)),
            np.mgrid[-178:180:2, -88:90:2].reshape(2, -1).T,
        ]
    )
    points = points[(np.abs(points) < (180, 90)).all(axis=1)]
    expected = [() for _ in points]
    for region in shipped:
        for index in np.flatnonzero(shapely.intersects_xy(region.area, points)):
            expected[index] += (region.name,)
    assert [stand_in().regions_at(y, x) for x, y in points.tolist()] == expected


@pytest.mark.parametrize("position", [(10, 0), (10, 180), (10, -180), (90, 45), (-90, -45)])
def test_an_edge_the_antimeridian_and_a_pole_belong_to_every_side(position):
    assert HALVES.regions_at(*position) == ("E", "W")


def test_the_last_number_before_the_frame():
    assert HALVES.regions_at(math.nextafter(90, 0), math.nextafter(180, 0)) == ("E",)


@pytest.mark.parametrize("position", [(90.1, 0), (0, -180.1), (math.nan, 0), (90, math.inf)])
def test_a_position_not_on_earth_is_refused(position):
    with pytest.raises(ValueError, match="is not from"):
        HALVES.regions_at(*position)


def test_overlapping_regions_all_answer():
    regions = map_of(B=(0, 0, 30, 30), A=(10, 10, 11, 11))
    assert regions.regions_at(10.5, 10.5) == ("A", "B")


@pytest.mark.parametrize(
    ("position", "distance_km"),
    [
        ((0, 0.2), 0.2 * EQUATOR_DEGREE_KM),
        ((0, 0.0001), 0.0001 * EQUATOR_DEGREE_KM),
        ((0, 179.8), 0.2 * EQUATOR_DEGREE_KM),
        ((60, 0.4), 0.4 * 55.8),
        ((89.8, 90), 0.2 * POLAR_DEGREE_KM),
    ],
)
def test_the_buffer_is_a_distance_on_the_ground(position, distance_km):
    assert HALVES.regions_at(*position, buffer_km=distance_km * 0.999) == ("E",)
    assert HALVES.regions_at(*position, buffer_km=distance_km * 1.001) == ("E", "W")


def test_the_buffer_holds_whatever_lies_on_its_rim():
    random = np.random.default_rng(2)
    for x, y in random.uniform((-180, -90), (180, 90), (300, 2)).tolist():
        found = set(stand_in().regions_at(y, x, buffer_km=300))
        for azimuth in range(0, 360, 15):
            rim_x, rim_y, _ = GEOD.fwd(x, y, azimuth, 299_900)
            assert set(stand_in().regions_at(rim_y, rim_x)) <= found


@pytest.mark.parametrize(
    ("position", "expected"),
    [
        ((0, 20), ("A",)),
        ((0, 90), ("A", "B")),
        ((0, -170), ("B",)),
        ((0, -180), ("B",)),
        ((85, -175), ("C",)),
        ((90, 0), ("C",)),
    ],
)
def test_a_gap_goes_to_the_nearest_region(position, expected):
    regions = map_of(A=(0, -5, 10, 5), B=(170, -5, 179, 5), C=(-10, 80, -5, 85))
    assert regions.regions_at(*position) == expected


def test_an_edge_through_the_antipode_is_not_near():
    regions = map_of(Far=(0, -1.03, 1, 1.02), Near=(100, -1, 101, 1))
    assert regions.regions_at(0, 180, buffer_km=19_500) == ("Near",)


def test_an_overlay_hides_what_is_under_it_from_the_buffer_too():
    regions = HALVES.overlaid_with([Region("Own", box(-5, -5, 5, 5))])
    assert regions.regions_at(0, 0, buffer_km=100) == ("Own",)
    assert regions.regions_at(0, 4.5, buffer_km=100) == ("E", "Own")
    assert regions.regions_at(0, 6) == ("E",)


def test_a_map_needs_a_region():
    with pytest.raises(MapError, match="no regions"):
        RegionMap([])
