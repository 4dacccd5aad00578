"""Reads the builder's three inputs, each in its own format."""

import json
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry import shape
from shapely.geometry.base import BaseGeometry

from geosort.builder.tables import Tables
from geosort.region import Region, polygons_of

_ANTARCTIC_LATITUDE = -60


def read_firs(kmz: Path, tables: Tables) -> Iterator[Region]:
    """Flight information regions: KML placemarks named by ICAO code."""
    with zipfile.ZipFile(kmz) as archive:
        document = ElementTree.fromstring(archive.read("firs.kml"))
    for placemark in document.iterfind(".//{*}Placemark"):
        points = placemark.findtext(".//{*}coordinates", "").split()
        outline = shapely.Polygon([[float(n) for n in point.split(",")[:2]] for point in points])
        yield Region(tables.region_of_fir(placemark.findtext("{*}name", "")), _repaired(outline))


def read_borders(geojson: Path, tables: Tables) -> Iterator[Region]:
    """The listed territories. They are exact on land, but drawn loosely far out to sea."""
    for feature in json.loads(geojson.read_bytes())["features"]:
        properties = feature["properties"]
        if feature["geometry"] and properties["nameEn"] not in tables.left_to_fir:
            code = _territory_code(properties, tables)
            if code in tables.listed:
                yield Region(code, _repaired(shape(feature["geometry"])))


def read_land(topojson: Path) -> Iterator[BaseGeometry]:
    """The outline of each land mass but Antarctica, with its lakes filled in."""
    topology = json.loads(topojson.read_bytes())
    scale, offset = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [np.cumsum(steps, axis=0) * scale + offset for steps in topology["arcs"]]
    for geometry in topology["objects"]["land"]["geometries"]:
        polygons = geometry["arcs"] if geometry["type"] == "MultiPolygon" else [geometry["arcs"]]
        for shell, *_lakes in polygons:
            # In TopoJSON, ~index means that arc reversed.
            ring = np.vstack([arcs[i] if i >= 0 else arcs[~i][::-1] for i in shell])
            if ring[:, 1].max() >= _ANTARCTIC_LATITUDE:
                yield from _on_each_side_of_antimeridian(ring)


def _on_each_side_of_antimeridian(ring: NDArray[np.float64]) -> Iterator[BaseGeometry]:
    unwrapped = np.column_stack((np.unwrap(ring[:, 0], period=360), ring[:, 1]))
    for turn in (-360, 0, 360):
        points = np.add(unwrapped, (turn, 0))
        if points[:, 0].max() > -180 and points[:, 0].min() < 180:
            # An islet may have been rounded down to a point or two.
            yield shapely.Polygon(points) if len(points) > 3 else shapely.MultiPoint(points)


def _territory_code(properties: dict[str, Any], tables: Tables) -> str:
    groups = (group for group in properties.get("groups", ()) if group in tables.territory_groups)
    code: str = properties.get("iso1A2") or next(groups, properties.get("country", ""))
    return tables.part_of.get(code, code)


def _repaired(area: BaseGeometry) -> BaseGeometry:
    return shapely.union_all(polygons_of(shapely.make_valid(area)))
