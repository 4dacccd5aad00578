import json

import pytest

from geosort import MapError, RegionMap, read_geojson

SQUARE = [[0, 0], [4, 0], [4, 4], [0, 4], [0, 0]]


def feature(*rings, kind="Polygon", **properties):
    geometry = {"type": kind, "coordinates": rings}
    return {"type": "Feature", "properties": properties or {"name": "A"}, "geometry": geometry}


def collection(*features, **members):
    return {"type": "FeatureCollection", "features": features, **members}


@pytest.fixture
def read(tmp_path):
    def read(document, encoding="utf-8", **options):
        file = tmp_path / "map.geojson"
        file.write_text(document if isinstance(document, str) else json.dumps(document), encoding)
        return read_geojson(file, **options)

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_heights_holes_and_upper_case_properties(read, encoding):
    shell, hole = [[*point, 10] for point in SQUARE], [[1, 1], [2, 1], [2, 2], [1, 2], [1, 1]]
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}}
    (region,) = read(collection(feature(shell, hole, NAME=" North "), crs=crs), encoding)
    assert (region.name, region.area.area) == ("North", 15)


def test_the_naming_property_can_be_chosen(read):
    (region,) = read(feature(SQUARE, name="A", rcc="B"), name_property="rcc")
    assert region.name == "B"


def test_the_parts_of_a_region_may_overlap(read):
    shifted = [[x + 2, y] for x, y in SQUARE]
    regions = RegionMap(read(feature([SQUARE], [shifted], kind="MultiPolygon")))
    assert regions.regions_at(1, 3) == ("A",)


def test_a_band_round_the_earth_is_not_ambiguous(read):
    (region,) = read(feature([[-180, 60], [180, 60], [180, 90], [-180, 90], [-180, 60]]))
    assert region.area.area == 360 * 30


@pytest.mark.parametrize(
    ("document", "problem"),
    [
        ("<kml/>", "not GeoJSON"),
        ([], "not GeoJSON"),
        (collection(), "no features"),
        (collection(7), "feature 1: no name"),
        (collection(feature(SQUARE), crs={"properties": {"name": "EPSG:3857"}}), "EPSG:3857"),
        (feature(SQUARE, colour="red"), "feature 1: no name"),
        (feature(*SQUARE, kind="LineString"), "not a Polygon"),
        (feature(*SQUARE), "not rings"),
        (feature(), "not rings"),
        (feature(kind="MultiPolygon"), "empty"),
        (feature([[0, 0], [1, 1]]), "not rings"),
        (feature([[0, 0], [1, None], [1, 1], [0, 0]]), "not a longitude"),
        (feature([[170, 0], [190, 0], [190, 5], [170, 0]]), "not a longitude"),
        (feature([[170, 0], [-170, 0], [-170, 5], [170, 0]]), "cut the region at the antimeridian"),
        (feature([[0, 0], [2, 2], [2, 0], [0, 2], [0, 0]]), r"\(A\).*Self-intersection"),
        (collection(feature(name="A"), feature(SQUARE), feature(name="C")), r"A.*\nfeature 3 \(C"),
    ],
)
def test_what_has_no_one_meaning_is_refused(read, document, problem):
    with pytest.raises(MapError, match=problem):
        read(document)
