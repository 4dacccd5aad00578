"""A satellite as seen from the ground."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from math import cos, radians, sin, sqrt

import numpy as np

from mcc.orbits.frames import Vector
from mcc.orbits.orbit import Floats, Orbit

_EQUATOR_KM = 6378.137
_ECCENTRICITY_SQUARED = 6.69437999014e-3

# A pass shorter than a step may be missed. It would be too short to hear two bursts.
_STEP_SECONDS = 60
_STRETCH = timedelta(hours=3)


class Observer:
    """A point on the WGS 84 ellipsoid, in degrees."""

    def __init__(self, latitude: float, longitude: float) -> None:
        north, east = radians(latitude), radians(longitude)
        self._up = np.array([cos(north) * cos(east), cos(north) * sin(east), sin(north)])
        normal_km = _EQUATOR_KM / sqrt(1 - _ECCENTRICITY_SQUARED * sin(north) ** 2)
        self._place = normal_km * self._up * (1, 1, 1 - _ECCENTRICITY_SQUARED)

    def elevation_degrees(self, earth_fixed_km: Vector) -> float:
        return float(self._elevations(np.array([earth_fixed_km]))[0])

    def rises(
        self, orbit: Orbit, start: datetime, end: datetime, above_degrees: float = 0
    ) -> Iterator[datetime]:
        """Each time that the satellite climbs through an elevation, to the next second."""
        while start < end:
            length = min(end - start, _STRETCH).total_seconds()
            seconds = np.append(np.arange(0, length, _STEP_SECONDS, dtype=float), length)
            for before, after in self._crossings(orbit, start, seconds, above_degrees):
                finer = np.append(np.arange(before, after), after)
                for _, second in self._crossings(orbit, start, finer, above_degrees)[:1]:
                    yield start + timedelta(seconds=second)
            start += _STRETCH

    def _crossings(
        self, orbit: Orbit, start: datetime, seconds: Floats, degrees: float
    ) -> list[tuple[float, float]]:
        elevations = self._elevations(orbit.track(start, seconds))
        indices = np.flatnonzero((elevations[:-1] < degrees) & (elevations[1:] >= degrees))
        return [(float(seconds[index]), float(seconds[index + 1])) for index in indices]

    def _elevations(self, positions: Floats) -> Floats:
        sight = positions - self._place
        sines = sight @ self._up / np.linalg.norm(sight, axis=1)
        elevations: Floats = np.degrees(np.arcsin(np.clip(sines, -1, 1)))
        return elevations
