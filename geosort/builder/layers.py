"""Stacks the sources: borders on land, then FIRs, then boxes where there is no FIR."""

from collections.abc import Iterable

import shapely
from shapely.geometry.base import BaseGeometry

from geosort.builder.partition import WORLD
from geosort.region import Region, polygons_of

_COAST_DETAIL_DEGREES = 0.03
_COASTAL_WATERS_DEGREES = 0.2  # 12 nautical miles of latitude.
_SEAM_DEGREES = 0.01  # Neighbouring FIRs miss each other by up to this.
_LARGEST_SLIVER_SQUARE_DEGREES = 20


def stack(
    borders: Iterable[Region],
    land: Iterable[BaseGeometry],
    firs: Iterable[Region],
    boxes: Iterable[Region],
) -> list[Region]:
    """Overlapping regions, top first. Among borders and among FIRs, the smaller is on top."""
    coast = _land_and_coastal_waters(land)
    on_land = [
        Region(border.name, border.area & (coast & border.area.envelope))
        for border in _smallest_first(borders)
    ]
    at_sea = _smallest_first(firs)
    unassigned = _outside_every(at_sea)
    return [*on_land, *at_sea, *(Region(box.name, box.area & unassigned) for box in boxes)]


def _smallest_first(regions: Iterable[Region]) -> list[Region]:
    return sorted(regions, key=lambda region: region.area.area)


def _land_and_coastal_waters(land: Iterable[BaseGeometry]) -> BaseGeometry:
    widened = [
        outline.simplify(_COAST_DETAIL_DEGREES).buffer(_COASTAL_WATERS_DEGREES, quad_segs=2)
        for outline in land
    ]
    return shapely.union_all(widened).simplify(_COAST_DETAIL_DEGREES)


def _outside_every(firs: list[Region]) -> BaseGeometry:
    """The large gaps only: a sliver is better given to a neighbour than to a box."""
    covered = shapely.union_all([fir.area for fir in firs])
    gaps = polygons_of(WORLD - covered.buffer(_SEAM_DEGREES, join_style="mitre"))
    large = [gap for gap in gaps if gap.area > _LARGEST_SLIVER_SQUARE_DEGREES]
    return shapely.union_all(large).buffer(2 * _SEAM_DEGREES, join_style="mitre")
