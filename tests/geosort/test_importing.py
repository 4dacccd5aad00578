import json
import math
import sys
import zipfile
from importlib import resources

import pytest
import shapefile
import shapely
from pyproj import CRS

from geosort import MapError, RegionMap, read_geojson
from geosort.geojson import write_geojson
from geosort.importing import files, import_map, survey


def box(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


def polygon(*rings):
    return {"type": "Polygon", "coordinates": rings}


@pytest.fixture
def imported(tmp_path):
    """Imports the geometries, named A, B and so on, and holds the result to the daemon's checks."""

    def imported(*geometries, member=None, **options):
        features = [
            {"type": "Feature", "properties": {"name": name}, "geometry": geometry}
            for name, geometry in zip("ABCD", geometries, strict=False)
        ]
        file = tmp_path / "in.json"
        file.write_text(json.dumps({"features": features, "crs": member}))
        result = import_map(file, **options)
        write_geojson(tmp_path / "out.json", result.regions)
        assert len(read_geojson(tmp_path / "out.json")) == len(result.regions)
        return result

    return imported


def boxes(*bounds):
    return shapely.union_all([shapely.box(*each) for each in bounds])


PACIFIC = boxes((170, 0, 180, 5), (-180, 0, -170, 5))
SECTOR = boxes((170, 60, 180, 90), (-180, 60, -170, 90))
SEAM = [[170, 0], [180, 0], [-180, 0], [-170, 0], [-170, 5], [-180, 5], [180, 5], [170, 5]]
BOW_TIE = shapely.from_wkt("MULTIPOLYGON(((0 0,1 1,0 2,0 0)),((2 0,2 2,1 1,2 0)))")


@pytest.mark.parametrize(
    ("rings", "area", "repair"),
    [
        ([box(0, 0, 4, 4)], boxes((0, 0, 4, 4)), None),
        ([box(-180, 60, 180, 70)], boxes((-180, 60, 180, 70)), None),
        ([box(-180, 60, 180, 90)], boxes((-180, 60, 180, 90)), None),
        ([box(-180, -90, 180, 90)], boxes((-180, -90, 180, 90)), None),
        ([box(0, 0, 4, 4)[:-1]], boxes((0, 0, 4, 4)), "open ring"),
        ([box(170, 0, -170, 5)], PACIFIC, "antimeridian"),
        ([box(170, 0, 190, 5)], PACIFIC, "antimeridian"),
        ([SEAM], PACIFIC, "antimeridian"),
        ([box(170, 0, -180, 5)], boxes((170, 0, 180, 5)), "short way"),
        ([box(350.1, 0, 10, 5)], boxes((-9.9, 0, 10, 5)), "beyond 180"),
        ([box(0, -70, 360, -60)], boxes((-180, -70, 180, -60)), "beyond 180"),
        ([box(0, -90, 360, -60)], boxes((-180, -90, 180, -60)), "beyond 180"),
        ([box(170, 0, -170, 5), box(-175, 1, -174, 2)], PACIFIC - boxes((-175, 1, -174, 2)), "cut"),
        ([box(170, 60, -170, 90)], SECTOR, "antimeridian"),
        ([box(170, -90, -170, 90)], boxes((170, -90, 180, 90), (-180, -90, -170, 90)), "cut"),
        ([[[170, 60], [-170, 60], [0, 90]]], SECTOR, "meridians"),
        ([[[x, 80] for x in (10, 100, -170, -80)]], boxes((-180, 80, 180, 90)), "North Pole"),
        ([[[x, -60] for x in range(180, -181, -60)]], boxes((-180, -90, 180, -60)), "South Pole"),
        ([[[0, 0], [2, 2], [2, 0], [0, 2], [0, 0]]], BOW_TIE, "Self-intersection"),
        ([[[0, 0], [4, 0], [9, 0], [4, 0], [4, 4], [0, 4]]], boxes((0, 0, 4, 4)), "crossed"),
        ([box(-40, 140, -30, 150)], boxes((140, -40, 150, -30)), "swapped"),
    ],
)
def test_what_has_one_meaning_is_repaired_and_told(imported, rings, area, repair):
    result = imported(polygon(*rings))
    assert result.regions[0].area.equals(area)
    assert repair in "\n".join(result.repairs) if repair else result.repairs == []


STAR = [[math.sin(n * 0.8 * math.pi), math.cos(n * 0.8 * math.pi)] for n in range(5)]


@pytest.mark.parametrize(
    ("geometry", "problem"),
    [
        (polygon(box(-100, 0, 100, 5)), "either way round"),
        (polygon([[x, 10] for x in (0, 90, 180, -90)]), "either side"),
        (polygon(STAR), "loops twice"),
        (polygon(box(0, 0, 4, 4), box(5, 5, 6, 6)), "not inside"),
        (polygon(box(500_000, 0, 600_000, 100_000)), "--crs"),
        (polygon(box(-40, 140, -30, 150)), "--swap-axes"),
        (polygon([[0, 0], [1, 1], [2, 2]]), "no area"),
        (polygon([[0, 90], [1, 90], [2, 90]]), "no area"),
        (polygon([[1, 1], [1, 1], [1, 1]]), "no area"),
        (polygon([[0, 0], [1, None], [2, 0]]), "not a number"),
        (polygon(*box(0, 0, 1, 1)), "number pairs"),
        ({"type": "LineString", "coordinates": box(0, 0, 1, 1)[:-1]}, "does not close"),
        ({"type": "Polygon"}, "not GeoJSON"),
        (None, "no area"),
    ],
)
def test_the_rest_is_refused_by_name(imported, geometry, problem):
    with pytest.raises(MapError, match=rf"^feature 2 \(B\): .*{problem}"):
        imported(polygon(box(0, 40, 5, 45)), geometry)


def test_one_mistyped_latitude_does_not_swap_the_map(imported):
    with pytest.raises(MapError, match="beyond 90"):
        imported(polygon([[0, 50], [5, 50], [5, 95], [0, 59]]))


def test_web_mercator_across_the_antimeridian(imported):
    # EPSG Guidance Note 7-2: x = a * longitude, y = a * ln(tan(pi / 4 + latitude / 2)).
    def metres(x, y):
        return [6378137 * math.radians(x), 6378137 * math.log(math.tan(math.radians(45 + y / 2)))]

    ring = [metres(*point) for point in box(170, 0, 190, 5)]
    member = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3857"}}
    assert (imported(polygon(ring), member=member).regions[0].area ^ PACIFIC).area < 1e-5


@pytest.mark.parametrize(("corner", "share"), [((-1e6, -1e6), 1), ((-1e6, 0), 0.5), ((0, 0), 0.25)])
def test_a_polar_projection_round_beside_and_from_the_pole(imported, corner, share):
    area = imported(polygon(box(*corner, 1e6, 1e6)), crs="EPSG:3031").regions[0].area
    for latitude in (-89.9, -85):
        parallel = shapely.LineString([(-180, latitude), (180, latitude)])
        assert (area & parallel).length == pytest.approx(360 * share, abs=0.2)
    # The side is 1,000 km from the pole, near 81 S. Its corners are near 77 S.
    assert area.intersects(shapely.Point(45, -78))
    assert not area.intersects(shapely.Point(1, -80))


def test_another_datum(imported):
    # The Airy transit circle, at longitude 0 on its own datum, is some 100 m west on WGS 84.
    area = imported(polygon(box(0, 51.4, 0.1, 51.5)), crs="EPSG:4277").regions[0].area
    assert area.bounds[0] == pytest.approx(-0.0015, abs=0.0003)


@pytest.mark.parametrize(("crs", "problem"), [("EPSG:3857", "like degrees"), ("x", "unknown CRS")])
def test_a_wrong_crs(imported, crs, problem):
    with pytest.raises(MapError, match=problem):
        imported(polygon(box(0, 0, 1, 1)), crs=crs)


def test_gaps_and_overlaps_have_an_area_and_a_place(imported):
    result = imported(
        polygon(box(170, -5, -170, 5), box(179.5, -0.5, -179.5, 0.5)),
        polygon(box(-171, 0, -160, 1)),
        polygon(box(160, 0, 169.9, 1)),
    )
    coverage = survey(result.regions)
    # At the equator a degree is 111.320 km by 110.574 km.
    square = pytest.approx(111.320 * 110.574, rel=0.001)
    hole, slit = coverage.gaps
    assert (hole.regions, hole.area_km2, abs(hole.longitude)) == (("A",), square, 179.75)
    assert (slit.regions, slit.area_km2 * 10, slit.longitude) == (("A", "C"), square, 169.95)
    (overlap,) = coverage.overlaps
    assert (overlap.regions, overlap.area_km2) == (("A", "B"), square)
    assert (overlap.latitude, overlap.longitude) == (0.5, -170.5)


def test_a_clean_map_of_the_world_needs_no_repair():
    file = resources.files("geosort") / "data" / "stand_in.geojson"
    result = import_map(file)
    assert result.repairs == []
    for before, after in zip(read_geojson(file), result.regions, strict=True):
        assert after.area.area == pytest.approx(before.area.area)
    coverage = survey(result.regions)
    assert (coverage.gaps, coverage.overlaps) == ([], [])
    assert coverage.share_of_earth == pytest.approx(1)


KML = """<?xml version="1.0" encoding="{encoding}"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Folder>
<Placemark><name>RCC</name><Point><coordinates>1,1</coordinates></Point></Placemark>
<Placemark><name>Côte</name><MultiGeometry><Polygon>
<outerBoundaryIs><LinearRing><coordinates>
  0,0,0 4, 0, 0 4,4,0
  0,4,0 0,0,0</coordinates></LinearRing></outerBoundaryIs>
<innerBoundaryIs><LinearRing><coordinates>1,1 2,1 2,2 1,2 1,1</coordinates></LinearRing>
</innerBoundaryIs></Polygon></MultiGeometry></Placemark>
<Placemark><name>x</name><ExtendedData><Data name="SRR"><value>GB</value></Data></ExtendedData>
<LineString><coordinates>5,0 6,0 6,1 5,1 5,0</coordinates></LineString></Placemark>
</Folder></Document></kml>"""


def zipped(file, members):
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return file


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "windows-1252"])
def test_kml_and_kmz(tmp_path, encoding):
    data = KML.format(encoding=encoding).encode(encoding)
    (tmp_path / "a.kml").write_bytes(data)
    for file in (tmp_path / "a.kml", zipped(tmp_path / "a.kmz", {"doc.kml": data, "a.png": ""})):
        regions = import_map(file).regions
        assert [(region.name, region.area.area) for region in regions] == [("Côte", 15), ("GB", 1)]


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ('<!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>', "entities"),
        ("<kml><NetworkLink/></kml>", "NetworkLink"),
        ("<kml><Placemark>", "not KML"),
        (KML.format(encoding="utf-8").replace("6,1 ", "6,0,1,5 "), "decimal mark"),
        ("PK and then nothing", "archive"),
        ("", "not GeoJSON, KML"),
    ],
)
def test_a_file_that_is_no_map(tmp_path, text, problem):
    (tmp_path / "map").write_text(text)
    with pytest.raises(MapError, match=problem):
        import_map(tmp_path / "map")


def test_an_archive_holds_one_map_of_a_limited_size(tmp_path, monkeypatch):
    with pytest.raises(MapError, match=r"a\.shp, b\.shp"):
        import_map(zipped(tmp_path / "two.zip", {"a.shp": "", "b.shp": ""}))
    monkeypatch.setattr(files, "MAX_BYTES", 1_000_000)
    with pytest.raises(MapError, match="over 1 MB"):
        import_map(zipped(tmp_path / "large.kmz", {"doc.kml": " " * 2_000_000}))


def write_shapefile(folder, *shapes, encoding="utf-8"):
    with shapefile.Writer(folder / "srr", encoding=encoding) as writer:
        writer.field("NAME", "C")
        for name, rings in shapes:
            writer.poly(rings)
            writer.record(name)
    return folder / "srr.shp"


def test_a_zipped_shapefile_with_its_projection_and_code_page(tmp_path):
    # UTM zone 31 has its false easting of 500 km at 3 E.
    write_shapefile(tmp_path, ("Côte", [box(500_000, 0, 600_000, 100_000)]), encoding="cp1252")
    with pytest.raises(MapError, match=r"\.cpg"):
        import_map(tmp_path / "srr.shp")
    (tmp_path / "srr.cpg").write_text("ANSI 1252")
    with pytest.raises(MapError, match=r"Côte.*--crs"):
        import_map(tmp_path / "srr.shp")
    (tmp_path / "srr.prj").write_text(CRS(32631).to_wkt("WKT1_ESRI"))
    members = {f"maps/{file.name.upper()}": file.read_bytes() for file in tmp_path.iterdir()}
    (region,) = import_map(zipped(tmp_path / "a.zip", members | {"__MACOSX/._a.shp": ""})).regions
    assert (region.name, region.area.bounds[:2]) == ("Côte", pytest.approx((3, 0)))


def test_a_shapefile_with_a_hole_and_an_island_across_the_antimeridian(tmp_path):
    rings = [box(-176, 1, -172, 4), box(170, 0, -170, 5)[::-1], box(-175, 2, -174, 3)[::-1]]
    (region,) = import_map(write_shapefile(tmp_path, ("A", rings))).regions
    assert region.area.equals(PACIFIC - boxes((-176, 1, -172, 4)) | boxes((-175, 2, -174, 3)))


def test_a_deleted_row_does_not_shift_the_names(tmp_path):
    file = write_shapefile(tmp_path, ("OLD", [box(0, 0, 1, 1)]), ("NEW", [box(5, 5, 6, 6)]))
    table = tmp_path / "srr.dbf"
    table.write_bytes(table.read_bytes().replace(b" OLD", b"*OLD"))
    (region,) = import_map(file).regions
    assert (RegionMap([region]).names, region.area.bounds) == (("NEW",), (5, 5, 6, 6))


def test_a_shapefile_that_cannot_be_read(tmp_path, monkeypatch):
    file = write_shapefile(tmp_path, ("A", [box(0, 0, 1, 1)]))
    file.write_bytes(file.read_bytes()[:-8])
    with pytest.raises(MapError, match="cut short"):
        import_map(file)
    (tmp_path / "srr.dbf").unlink()
    with pytest.raises(MapError, match=r"\.dbf"):
        import_map(file)
    monkeypatch.setitem(sys.modules, "shapefile", None)
    with pytest.raises(MapError, match=r"sarsat-mcc\[shapefile\]"):
        import_map(file)
