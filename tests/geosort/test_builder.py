"""Builds a small world: one island shared by two states, and one across the antimeridian."""

import json
import subprocess
import sys
import zipfile

import numpy as np
import pytest
import shapely
from shapely import box
from shapely.geometry import mapping

from geosort import RegionMap, read_geojson

TABLES = """
listed = ["AA", "BB", "CC", "DD"]
left_to_fir = ["Disputed"]
territory_groups = ["DD"]
boxes = [
    { region = "NN", bounds = [-180, 0, 180, 90] },
    { region = "SS", bounds = [-180, -90, 180, 90] },
]
part_of = { BX = "BB" }
fir_prefixes = { AA = ["A"], BB = ["AB"], CC = ["C"] }
"""
FIRS = {"AAAA": (0, 0, 30, 30), "ABAA": (20, 20, 25, 25), "CAAA": (30.005, 0, 40, 30)}
BORDERS = [
    ({"nameEn": "West", "iso1A2": "BX"}, (5, 5, 12, 18)),
    ({"nameEn": "East", "country": "CC"}, (12, 5, 18, 12)),
    ({"nameEn": "Enclave", "groups": ["EU", "DD"], "country": "AA"}, (10.5, 10.5, 11, 11)),
    ({"nameEn": "Disputed", "iso1A2": "CC"}, (12, 12, 18, 13)),
    ({"nameEn": "Unlisted", "iso1A2": "ZZ"}, (12, 13, 18, 18)),
    ({"nameEn": "Far west", "iso1A2": "DD"}, (170, -30, 180, -10)),
    ({"nameEn": "Far east", "iso1A2": "DD"}, (-180, -30, -170, -10)),
]
COASTS = [
    [(10, 10), (14, 10), (14, 14)],
    [(10, 10), (10, 14), (14, 14)],
    [(178, -20), (-178, -20), (-178, -18), (178, -18), (178, -20)],
]


def build(folder, firs):
    placemarks = "".join(
        f"<Placemark><name>{code}</name><Polygon><coordinates>"
        + " ".join(f"{x},{y},0" for x, y in box(*bounds).exterior.coords)
        + "</coordinates></Polygon></Placemark>"
        for code, bounds in firs.items()
    )
    with zipfile.ZipFile(folder / "firs.kmz", "w") as kmz:
        kmz.writestr("firs.kml", f'<kml xmlns="http://earth.google.com/kml/2.0">{placemarks}</kml>')
    features = [{"properties": p, "geometry": mapping(box(*bounds))} for p, bounds in BORDERS]
    (folder / "borders.json").write_text(json.dumps({"features": features}))
    land = {
        "transform": {"scale": [0.5, 0.5], "translate": [-180, -90]},
        "arcs": [np.diff(np.add(c, (180, 90)) * 2, axis=0, prepend=0).tolist() for c in COASTS],
        "objects": {"land": {"geometries": [{"type": "MultiPolygon", "arcs": [[[0, ~1]], [[2]]]}]}},
    }
    (folder / "land.json").write_text(json.dumps(land))
    (folder / "tables.toml").write_text(TABLES)
    files = [folder / name for name in ("firs.kmz", "borders.json", "land.json", "out.geojson")]
    command = [sys.executable, "-m", "geosort.builder", *files, "--tables", folder / "tables.toml"]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("world")
    result = build(folder, FIRS)
    assert result.returncode == 0, result.stderr
    return read_geojson(folder / "out.geojson")


def test_there_is_no_gap_and_no_overlap(built):
    areas = [region.area for region in built]
    assert shapely.union_all(areas).equals(box(-180, -90, 180, 90))
    assert shapely.area(areas).sum() == pytest.approx(360 * 180, abs=1e-6)


@pytest.mark.parametrize(
    ("latitude", "longitude", "region"),
    [
        pytest.param(13, 11, "BB", id="land"),
        pytest.param(11, 13, "CC", id="land without a code of its own"),
        pytest.param(10.7, 10.7, "DD", id="the smaller territory"),
        pytest.param(13, 9.9, "BB", id="coastal waters"),
        pytest.param(13, 9.5, "AA", id="open sea inside a loose border"),
        pytest.param(12.5, 13, "AA", id="land left to its FIR"),
        pytest.param(13.5, 13, "AA", id="unlisted land"),
        pytest.param(22, 22, "BB", id="the smaller FIR, by the longer prefix"),
        pytest.param(-19, 179, "DD", id="west of the antimeridian"),
        pytest.param(-19, -179, "DD", id="east of the antimeridian"),
        pytest.param(50, 0, "NN", id="the first box"),
        pytest.param(-19, 175, "SS", id="the second box"),
    ],
)
def test_who_gets_a_place(built, latitude, longitude, region):
    assert RegionMap(built).regions_at(latitude, longitude) == (region,)


def test_a_seam_between_firs_goes_to_one_of_them(built):
    assert RegionMap(built).regions_at(15, 30.002) in [("AA",), ("CC",)]


def test_a_fir_of_no_known_state_stops_the_build(tmp_path):
    result = build(tmp_path, {"QQQQ": (0, 0, 1, 1)})
    assert result.returncode == 1
    assert "FIR 'QQQQ' matches none" in result.stderr
