"""Geodesic distances, on WGS 84, from a position to the edges of regions."""

import math
from collections.abc import Container, Iterator, Sequence

import numpy as np
import shapely
from pyproj import Geod
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

_GEOD = Geod(ellps="WGS84")
_SHORTEST_DEGREE_KM = 110.5
_STEP_DEGREES = 0.1  # An edge cut this fine is straight on the ground to within a few metres.
_LONGEST_STEP_KM = 11.2


class Edges:
    def __init__(self, names: Sequence[str], polygons: Sequence[Polygon]) -> None:
        self._names = names
        self._boundaries = [polygon.boundary for polygon in polygons]
        self._tree = shapely.STRtree(self._boundaries)

    def within(
        self, latitude: float, longitude: float, radius_km: float, ignored: Container[str] = ()
    ) -> dict[str, float]:
        """The distance in km to each region that has an edge within the radius."""
        distances: dict[str, float] = {}
        for bounds in _bounds_of_circle(latitude, longitude, radius_km):
            for index in self._tree.query(shapely.box(*bounds)).tolist():
                name = self._names[index]
                if name in ignored:
                    continue
                nearby = shapely.clip_by_rect(self._boundaries[index], *bounds)
                for line in () if nearby.is_empty else shapely.get_parts(nearby):
                    distance_km = _distance_km(latitude, longitude, line)
                    if distance_km <= distances.get(name, radius_km):
                        distances[name] = distance_km
        return distances


def _bounds_of_circle(
    latitude: float, longitude: float, radius_km: float
) -> Iterator[tuple[float, float, float, float]]:
    """Boxes that hold the circle. They overshoot the map, as clipping drops what is on a side."""
    reach = radius_km / _SHORTEST_DEGREE_KM + 1e-9
    south, north = latitude - reach, latitude + reach
    if abs(latitude) + reach >= 90:
        yield -181, south, 181, north
        return
    half_width = reach / math.cos(math.radians(abs(latitude) + reach))
    for centre in (longitude - 360, longitude, longitude + 360):
        if centre - half_width < 180 and centre + half_width > -180:
            yield centre - half_width, south, centre + half_width, north


def _distance_km(latitude: float, longitude: float, line: BaseGeometry) -> float:
    """Measured on the azimuthal equidistant plane, where distances from the centre are true."""
    points = shapely.get_coordinates(shapely.segmentize(line, _STEP_DEGREES))
    centre = np.broadcast_to((longitude, latitude), points.shape)
    azimuths, _, metres = _GEOD.inv(centre[:, 0], centre[:, 1], points[:, 0], points[:, 1])
    angles, kilometres = np.radians(azimuths), metres / 1000
    projected = shapely.linestrings(kilometres * np.sin(angles), kilometres * np.cos(angles))
    # The plane tears at the antipode, where a short step can seem to pass through the centre.
    at_least = kilometres.min() - _LONGEST_STEP_KM
    return float(max(shapely.distance(shapely.Point(0, 0), projected), at_least))
