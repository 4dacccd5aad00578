"""Where a map has no region, or more than one."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from pyproj import Proj
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from geosort.region import Region, polygons_of

_WORLD = shapely.box(-180, -90, 180, 90)
_EQUAL_AREA = Proj(proj="cea", ellps="WGS84", units="km", over=True)
_HAIRLINE_DEGREES = 2e-4  # About 20 metres: what rounding leaves along a shared edge.
_WIDEST_SLIT_DEGREES = 0.2
_OUTSIDE_SHARE = 0.1  # More of the Earth than this in one piece is beyond the map, not a gap in it.


@dataclass(frozen=True, slots=True)
class Patch:
    regions: tuple[str, ...]
    """Those that overlap here, or that border the gap."""
    area_km2: float
    latitude: float
    longitude: float


@dataclass(frozen=True, slots=True)
class Coverage:
    share_of_earth: float
    areas: dict[str, Patch]
    gaps: list[Patch]
    overlaps: list[Patch]


def survey(regions: Iterable[Region]) -> Coverage:
    """Gaps and overlaps come largest first."""
    parts: dict[str, list[BaseGeometry]] = {}
    for region in regions:
        parts.setdefault(region.name, []).extend(polygons_of(region.area))
    names = sorted(parts)
    areas = [shapely.union_all(parts[name]) for name in names]
    tree = shapely.STRtree(areas)
    covered = shapely.union_all(areas)

    overlaps = [
        _patch((names[first], names[second]), piece)
        for first, second in tree.query(areas, "intersects").T.tolist()
        if first < second
        for piece in _pieces(areas[first] & areas[second])
    ]
    gaps = []
    for piece, fewest_neighbours in _uncovered(covered):
        beside = tree.query(_with_copies(piece), "dwithin", distance=_HAIRLINE_DEGREES)
        if len(beside) >= fewest_neighbours:
            gaps.append(_patch(tuple(names[index] for index in sorted(beside)), piece))
    return Coverage(
        _area_km2(covered) / _area_km2(_WORLD),
        {name: _patch((name,), area) for name, area in zip(names, areas, strict=True)},
        sorted(gaps, key=lambda patch: -patch.area_km2),
        sorted(overlaps, key=lambda patch: -patch.area_km2),
    )


def _uncovered(covered: BaseGeometry) -> Iterator[tuple[BaseGeometry, int]]:
    """Each place that may be a gap, and how many regions must border it for it to be one."""
    outside = []
    for piece in _pieces(_WORLD - covered):
        if _area_km2(piece) > _OUTSIDE_SHARE * _area_km2(_WORLD):
            outside.append(piece)
        else:
            yield piece, 1
    if outside:
        # Neighbours that miss leave a slit, open to the outside. In one region it is a bay.
        reach = _WIDEST_SLIT_DEGREES / 2
        grown = _with_copies(covered).buffer(reach, join_style="mitre")
        closed = grown.buffer(-reach, join_style="mitre")
        for slit in _pieces(closed & shapely.union_all(outside)):
            yield slit, 2


def _with_copies(area: BaseGeometry) -> BaseGeometry:
    """The area, and what lies just over the antimeridian on either side."""
    margin = shapely.box(-181, -90, 181, 90)
    copies = [shapely.make_valid(translate(area, shift)) & margin for shift in (-360, 360)]
    return shapely.union_all([area, *(part for copy in copies for part in polygons_of(copy))])


def _pieces(area: BaseGeometry) -> list[BaseGeometry]:
    """The connected parts on the globe, without hairlines."""
    pieces: list[BaseGeometry] = []
    on_seam: list[BaseGeometry] = []
    for polygon in polygons_of(area):
        if polygon.buffer(-_HAIRLINE_DEGREES / 2).is_empty:
            continue
        if polygon.bounds[0] > -180 and polygon.bounds[2] < 180:
            pieces.append(polygon)
            continue
        wrapped = _with_copies(polygon)
        joined = [other for other in on_seam if wrapped.intersects(other)]
        on_seam = [other for other in on_seam if other not in joined]
        on_seam.append(shapely.union_all([polygon, *joined]))
    return pieces + on_seam


def _area_km2(area: BaseGeometry) -> float:
    projected = shapely.transform(
        shapely.segmentize(area, 0.1), lambda points: np.column_stack(_EQUAL_AREA(*points.T))
    )
    return float(projected.area)


def _patch(regions: tuple[str, ...], area: BaseGeometry) -> Patch:
    place = max(polygons_of(area), key=lambda part: part.area).representative_point()
    return Patch(regions, round(_area_km2(area), 3), round(place.y, 5), round(place.x, 5))
