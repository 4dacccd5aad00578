"""What a map is made of."""

from dataclasses import dataclass

from shapely import Polygon
from shapely.geometry.base import BaseGeometry, BaseMultipartGeometry


class MapError(Exception):
    """A map that cannot be used. The text names the feature at fault."""


@dataclass(frozen=True, slots=True)
class Region:
    """A valid area in degrees of WGS 84 longitude and latitude, cut at the antimeridian.

    Its edges are straight in those coordinates. Regions may overlap, and may share a name.
    """

    name: str
    area: BaseGeometry


def polygons_of(geometry: BaseGeometry) -> list[Polygon]:
    """The polygons in any geometry, without the lines and points that clipping leaves."""
    if isinstance(geometry, BaseMultipartGeometry):
        return [polygon for part in geometry.geoms for polygon in polygons_of(part)]
    return [geometry] if isinstance(geometry, Polygon) and not geometry.is_empty else []
