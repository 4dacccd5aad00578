"""Whether a position lies within the footprint of the satellites (A.001 4.2.1.2, 4.2.1.3)."""

from collections.abc import Mapping
from math import asin, cos, degrees, dist, radians, sin, sqrt

from mcc.distribution.alert import Alert, Doppler
from mcc.distribution.geometry import WGS84, Position, midpoint
from mcc.settings import Rules

Vector = tuple[float, float, float]

GEOSTATIONARY_ALTITUDE_KM = 35_786
# Above every LEOSAR satellite, so that the guessed footprint errs on the large side.
ASSUMED_LEO_ALTITUDE_KM = 1_000


class Footprint:
    """The satellites of one alert whose place is known. With none, every position is inside."""

    def __init__(self, alert: Alert, longitudes: Mapping[int, float], rules: Rules) -> None:
        self._lowest_degrees = rules.footprint_elevation_degrees
        self._satellites = [
            _earth_fixed(Position(0, longitudes[satellite]), GEOSTATIONARY_ALTITUDE_KM)[0]
            for satellite in alert.detection.satellites
            if satellite in longitudes
        ]
        if not self._satellites and isinstance(alert.computed, Doppler):
            beneath = midpoint(alert.computed.a, alert.computed.b)
            self._satellites.append(_earth_fixed(beneath, ASSUMED_LEO_ALTITUDE_KM)[0])

    def excludes(self, position: Position) -> bool:
        return any(
            _elevation_degrees(position, satellite) < self._lowest_degrees
            for satellite in self._satellites
        )


def _earth_fixed(position: Position, altitude_km: float) -> tuple[Vector, Vector]:
    """A point in kilometres, and the direction of up there."""
    latitude, longitude = radians(position.latitude), radians(position.longitude)
    x, y, z = cos(latitude) * cos(longitude), cos(latitude) * sin(longitude), sin(latitude)
    normal_km = WGS84.a / 1000 / sqrt(1 - WGS84.es * z * z)
    across_km, along_km = normal_km + altitude_km, normal_km * (1 - WGS84.es) + altitude_km
    return (across_km * x, across_km * y, along_km * z), (x, y, z)


def _elevation_degrees(position: Position, satellite: Vector) -> float:
    ground, up = _earth_fixed(position, 0)
    height_km = sum((s - g) * u for s, g, u in zip(satellite, ground, up, strict=True))
    return degrees(asin(min(1, max(-1, height_km / dist(satellite, ground)))))
