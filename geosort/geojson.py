"""Reads and writes maps as GeoJSON (RFC 7946). It refuses what would need repair."""

import json
import re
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
    regions, problems = [], []
    for number, feature in enumerate(_features(file), start=1):
        label = f"feature {number}"
        try:
            name = _name_of(feature, (name_property,) if name_property else NAME_PROPERTIES)
            label += f" ({name})"
            regions.append(Region(name, _checked_area(feature.get("geometry"))))
        except MapError as error:
            problems.append(f"{label}: {error}")
    if problems:
        raise MapError("\n".join(problems))
    return regions


def write_geojson(file: Path, regions: Iterable[Region]) -> None:
    """One feature a line, so that a diff shows which regions changed."""
    features = (
        {"type": "Feature", "properties": {"region": region.name}, "geometry": mapping(region.area)}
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


def _features(file: Path) -> list[Any]:
    try:
        # Given bytes, `json` recognises a byte-order mark and UTF-16.
        document = json.loads(file.read_bytes())
    except ValueError as error:
        raise MapError(f"not GeoJSON: {error}") from None
    if not isinstance(document, dict):
        raise MapError("not GeoJSON: expected a FeatureCollection")
    if (crs := document.get("crs")) and not _WGS_84.search(str(crs).upper()):
        raise MapError(f"its crs is {json.dumps(crs)}; convert it to WGS 84 (EPSG:4326)")
    features = [document] if document.get("type") == "Feature" else document.get("features")
    if not isinstance(features, list) or not features:
        raise MapError("no features: expected a FeatureCollection of polygons")
    return features


def _name_of(feature: Any, keys: tuple[str, ...]) -> str:
    properties = feature.get("properties") if isinstance(feature, dict) else None
    if isinstance(properties, dict):
        # A map that was once a shapefile has its property names in upper case.
        folded = {key.lower(): value for key, value in properties.items()}
        for key in keys:
            value = properties.get(key, folded.get(key.lower()))
            if isinstance(value, str | int) and str(value).strip():
                return str(value).strip()
    raise MapError(f"no name: it needs the property {' or '.join(keys)}")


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
