"""Positions, and the distance between them."""

from typing import NamedTuple

from pyproj import Geod

WGS84 = Geod(ellps="WGS84")
KM_IN_A_NAUTICAL_MILE = 1.852


class Position(NamedTuple):
    latitude: float
    longitude: float


def distance_km(one: Position, other: Position) -> float:
    """Along the ellipsoid, whatever the altitudes (A.001 4.2.2 j)."""
    metres: float = WGS84.inv(one[1], one[0], other[1], other[0])[2]
    return metres / 1000


def travel(start: Position, bearing_degrees: float, length_km: float) -> Position:
    longitude, latitude, _ = WGS84.fwd(start[1], start[0], bearing_degrees, length_km * 1000)
    return Position(latitude, longitude)


def midpoint(one: Position, other: Position) -> Position:
    bearing, _, metres = WGS84.inv(one[1], one[0], other[1], other[0])
    return travel(one, bearing, metres / 2000)
