"""Reads and writes maps as GeoJSON (RFC 7946). It refuses what would need repair."""

import json
import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely.errors import ShapelyError
from shapely.geometry import mapping
from shapely.geometry.base import BaseGeometry

from geosort.region import MapError, Region, polygons_of

NAME_PROPERTIES = ("region", "srr", "name")
_WGS_84 = re.compile(r"CRS:?84|EPSG\W+(0\W)?4326")


def read_geojson(file: Path, name_property: str | None = None) -> list[Region]:
    """Raises `MapError`, naming every feature at fault, or `OSError`."""
    features, crs = parse_collection(file.read_bytes())
    if crs and not _WGS_84.search(str(crs).upper()):
        raise MapError(f"its crs is {json.dumps(crs)}; convert it to WGS 84 (EPSG:4326)")
    regions, problems = [], []
    for number, feature in enumerate(features, start=1):
        label = f"feature {number}"
        try:
            name = name_of(properties_of(feature), name_property)
            label += f" ({name})"
            regions.append(Region(name, _checked_area(feature.get("geometry"))))
        except MapError as error:
            problems.append(f"{label}: {error}")
    if problems:
        raise MapError("\n".join(problems))
    return regions


def write_geojson(file: Path, regions: Iterable[Region], name_property: str = "region") -> None:
    """One feature a line, so that a diff shows which regions changed."""
    features = (
        {
            "type": "Feature",
            "properties": {name_property: region.name},
            "geometry": mapping(region.area),
        }
        for region in regions
    )
    lines = ",\n".join(json.dumps(feature, separators=(",", ":")) for feature in features)
    file.write_text(f'{{"type":"FeatureCollection","features":[\n{lines}\n]}}\n', encoding="utf-8")


def area_of(geometry: dict[str, Any]) -> BaseGeometry:
    """The shape of a GeoJSON Polygon or MultiPolygon, without its heights."""
    coordinates = geometry["coordinates"]
    polygons = []
    for rings in [coordinates] if geometry["type"] == "Polygon" else coordinates:
        shell, *holes = (np.array(ring, dtype=float)[:, :2] for ring in rings)
        polygons.append(shapely.Polygon(shell, holes))
    return shapely.MultiPolygon(polygons)


def parse_collection(data: bytes) -> tuple[list[Any], Any]:
    """The features, and the `crs` member if there is one."""
    try:
        text = data.decode(json.detect_encoding(data))
        document = json.loads(text.rstrip().rstrip("\x1a"))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise MapError(f"line {line} is not UTF-8; save the file as UTF-8") from None
    except (ValueError, RecursionError) as error:
        raise MapError(f"not GeoJSON: {error}") from None
    if not isinstance(document, dict):
        raise MapError("not GeoJSON: expected a FeatureCollection")
    features = [document] if document.get("type") == "Feature" else document.get("features")
    if not isinstance(features, list) or not features:
        raise MapError("no features: expected a FeatureCollection of polygons")
    return features, document.get("crs")


def properties_of(feature: Any) -> dict[str, Any]:
    properties = feature.get("properties") if isinstance(feature, dict) else None
    return properties if isinstance(properties, dict) else {}


def name_of(properties: dict[str, Any], name_property: str | None) -> str:
    keys = (name_property,) if name_property else NAME_PROPERTIES
    # A map that was once a shapefile has its property names in upper case.
    folded = {key.lower(): value for key, value in properties.items()}
    for key in keys:
        value = properties.get(key, folded.get(key.lower()))
        if isinstance(value, str | int) and str(value).strip():
            return " ".join(unicodedata.normalize("NFC", str(value)).split())
    filled = [key for key, value in properties.items() if str(value or "").strip()]
    others = f", and has {', '.join(filled)}" if filled else ""
    raise MapError(f"no name: it needs the property {' or '.join(keys)}{others}")


def _checked_area(geometry: Any) -> BaseGeometry:
    if not isinstance(geometry, dict) or geometry.get("type") not in ("Polygon", "MultiPolygon"):
        raise MapError("its geometry is not a Polygon or a MultiPolygon")
    try:
        with np.errstate(invalid="ignore"):
            area = area_of(geometry)
    except (LookupError, TypeError, ValueError, ShapelyError):
        raise MapError("its coordinates are not rings of [longitude, latitude]") from None
    if area.is_empty:
        raise MapError("it is empty")
    # Parts are checked one by one: those of a region may touch or overlap.
    for polygon in polygons_of(area):
        for ring in (polygon.exterior, *polygon.interiors):
            _check_ring(shapely.get_coordinates(ring))
        if not polygon.is_valid:
            raise MapError(f"not a valid polygon: {shapely.is_valid_reason(polygon)}")
    return area


def _check_ring(points: np.ndarray) -> None:
    inside = (np.abs(points) <= (180, 90)).all(axis=1)
    if not inside.all():
        raise MapError(
            f"{points[~inside][0].tolist()} is not a longitude from -180 to 180"
            " and a latitude from -90 to 90"
        )
    # Such an edge may mean either way round the Earth, unless it runs along the map's frame.
    on_frame = (np.abs(points) == (180, 90)).any(axis=1)
    long_edges = np.abs(np.diff(points[:, 0])) > 180
    if (ambiguous := long_edges & ~(on_frame[:-1] & on_frame[1:])).any():
        raise MapError(
            f"the edge from {points[:-1][ambiguous][0].tolist()} spans over 180 degrees;"
            " cut the region at the antimeridian, or add a point along the edge"
        )
