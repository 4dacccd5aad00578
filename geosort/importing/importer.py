"""A file to regions, with an account of every repair."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely
from shapely.errors import ShapelyError
from shapely.geometry.base import BaseGeometry

from geosort.geojson import name_of
from geosort.importing.drawing import Feature, Ring
from geosort.importing.files import read_drawing
from geosort.importing.projection import Projection
from geosort.importing.rings import Bounded, area_inside
from geosort.region import MapError, Region, polygons_of

_GRID_DEGREES = 1e-8  # About a millimetre. Neighbours that were moved or cut meet again on it.
_NESTED_SHARE = 0.99


@dataclass(frozen=True, slots=True)
class Imported:
    regions: list[Region]
    repairs: list[str]


def import_map(
    file: Path, crs: str | None = None, name_property: str | None = None, swap_axes: bool = False
) -> Imported:
    """Raises `MapError`, with a line for every feature at fault, or `OSError`."""
    drawing = read_drawing(file)
    projection = Projection(crs or drawing.crs)
    regions, repairs, problems = [], [], []
    if crs and drawing.crs:
        repairs.append("used the given CRS in place of the file's own")
    if not projection.is_wgs_84:
        repairs.append(f"converted from {projection.name} to WGS 84")
    if swap_axes or (not projection.is_projected and _has_latitude_first(drawing.features)):
        repairs.append("swapped the axes, as the file has latitude or northing first")
        for ring in (ring for feature in drawing.features for ring in feature.rings):
            ring[:] = ring[:, ::-1].copy()

    for number, feature in enumerate(drawing.features, start=1):
        label = f"feature {number}"
        if feature.has_points and not feature.rings and not feature.problem:
            repairs.append(f"{label}: left out, as it is only a point")
            continue
        try:
            name = name_of(feature.properties, name_property)
            label += f" ({name})"
            if "\N{REPLACEMENT CHARACTER}" in name:
                raise MapError(
                    "its name is garbled; a shapefile names its code page in a .cpg file"
                )
            regions.append(Region(name, _area_of(feature, projection)))
        except (MapError, ShapelyError) as error:
            problems.append(f"{label}: {error}")
        repairs += (f"{label}: {repair}" for repair in dict.fromkeys(feature.repairs))
    if problems or not regions:
        raise MapError("\n".join(problems) or "it has no polygons")
    return Imported(regions, repairs)


def _has_latitude_first(features: list[Feature]) -> bool:
    """Certain only if no feature can be read as written, and one mistyped point is not why."""
    drawn = [np.abs(np.vstack(feature.rings)) for feature in features if feature.rings]
    return bool(drawn) and all(
        (points <= (90, 360)).all() and len(np.unique(points[points[:, 1] > 91], axis=0)) > 1
        for points in drawn
    )


def _area_of(feature: Feature, projection: Projection) -> BaseGeometry:
    if feature.problem:
        raise MapError(feature.problem)

    def inside(ring: Ring) -> Bounded:
        if (ring[0] != ring[-1]).any():
            feature.repairs.append("closed an open ring")
            ring = np.vstack((ring, ring[0]))
        return area_inside(projection.to_degrees(ring), feature.repairs)

    parts = [_with_holes(rings, inside, feature.repairs) for rings in feature.polygons]
    if feature.loose_rings:
        parts += _nested([inside(ring) for ring in feature.loose_rings], feature.repairs)
    # A map may have no edge of over 180 degrees, as a band round the Earth would.
    area = shapely.segmentize(shapely.union_all(parts), 179)
    if not (polygons := polygons_of(shapely.set_precision(area, _GRID_DEGREES))):
        raise MapError("it has no area")
    # RFC 7946 has outer rings anticlockwise.
    return shapely.MultiPolygon([shapely.geometry.polygon.orient(part) for part in polygons])


def _with_holes(
    rings: list[Ring], inside: Callable[[Ring], Bounded], repairs: list[str]
) -> BaseGeometry:
    outer, *holes = (inside(ring).area for ring in rings)
    for ring, hole in zip(rings[1:], holes, strict=True):
        if not (outer & hole).area or hole.covers(outer):
            raise MapError(f"the hole at {ring[0].tolist()} is not inside its outer ring")
        if (hole - outer).area > (1 - _NESTED_SHARE) * hole.area:
            repairs.append("trimmed a hole that crosses its outer ring")
    return outer - shapely.union_all(holes) if holes else outer


def _nested(rings: list[Bounded], repairs: list[str]) -> list[BaseGeometry]:
    """A hole lies in an outer ring and runs the other way. Which way is often got wrong."""
    rings = sorted(rings, key=lambda ring: -ring.area.area)
    tree = shapely.STRtree([ring.area for ring in rings])
    outers: dict[int, BaseGeometry] = {}
    for index, ring in enumerate(rings):
        holders = [
            other
            for other in tree.query(ring.area).tolist()
            if other < index
            and (rings[other].area & ring.area).area > _NESTED_SHARE * ring.area.area
        ]
        if (holder := max(holders, default=None)) is None or holder not in outers:
            outers[index] = ring.area
        elif ring.is_anticlockwise != rings[holder].is_anticlockwise:
            outers[holder] -= ring.area
        else:
            repairs.append("kept as area an inner ring that runs the same way as its outer ring")
    return list(outers.values())
