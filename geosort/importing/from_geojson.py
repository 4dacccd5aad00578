"""GeoJSON, with the `crs` member that it had before RFC 7946."""

import json
from typing import Any

from geosort.geojson import parse_collection, properties_of
from geosort.importing.drawing import Drawing, Feature, ring_of
from geosort.region import MapError


def parse_geojson(data: bytes) -> Drawing:
    members, crs = parse_collection(data)
    features = []
    for member in members:
        features.append(feature := Feature(properties_of(member)))
        try:
            if geometry := member.get("geometry"):
                if (member.get("crs") or geometry.get("crs") or crs) != crs:
                    raise MapError("it has a crs of its own; state one for the whole collection")
                _add(feature, geometry)
        except (AttributeError, LookupError, TypeError, RecursionError):
            feature.problem = "its geometry is not GeoJSON"
        except MapError as error:
            feature.problem = str(error)
    return Drawing(features, _name_of_crs(crs) if crs else None)


def _add(feature: Feature, geometry: dict[str, Any]) -> None:
    kind = geometry["type"]
    if kind == "GeometryCollection":
        for part in geometry["geometries"]:
            _add(feature, part)
        return
    for part in geometry["coordinates"] if kind.startswith("Multi") else [geometry["coordinates"]]:
        match kind.removeprefix("Multi"):
            case "Polygon":
                feature.polygons += [[ring_of(ring) for ring in part]] if part else []
            case "LineString":
                feature.add_line(ring_of(part))
            case "Point":
                feature.has_points = True
            case _:
                raise MapError(f"{kind} is not a GeoJSON geometry")


def _name_of_crs(crs: Any) -> str:
    match crs:
        case str(name) | {"properties": {"name": str(name)}}:
            return name
        case {"properties": {"code": code}}:
            return f"EPSG:{code}"
    return json.dumps(crs)
