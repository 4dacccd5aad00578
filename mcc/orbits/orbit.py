"""Mean elements, and their propagation."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from math import isfinite, tau
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from sgp4.api import SGP4_ERRORS, WGS72, Satrec  # type: ignore[import-untyped]

from mcc.orbits.frames import EARTH_RADIANS_A_SECOND, StateVector, sidereal_angle, to_earth_fixed

Floats = NDArray[np.float64]

_DAY_ZERO = datetime(1949, 12, 31, tzinfo=UTC)
_DAY_ZERO_JULIAN = 2_433_281.5


class OrbitError(ValueError):
    """Values that are no orbit of the Earth, or a time that the orbit does not reach."""


@dataclass(frozen=True, slots=True)
class Orbit:
    """SGP4's mean elements. Angles are in radians."""

    epoch: datetime
    radians_a_minute: float
    eccentricity: float
    inclination: float
    ascending_node: float
    perigee_argument: float
    mean_anomaly: float
    drag: float = 0.0
    """B*, in inverse Earth radii."""

    @classmethod
    def from_two_lines(cls, first: str, second: str) -> Self:
        """The caller checks the lines' shape. Raises OrbitError."""
        try:
            read = Satrec.twoline2rv(first, second)
        except ValueError as error:
            raise OrbitError(str(error)) from None
        if not 1 <= read.epochdays < 367 or read.no_kozai <= 0:
            raise OrbitError("its epoch or mean motion is impossible")
        days = read.jdsatepoch - _DAY_ZERO_JULIAN
        epoch = _DAY_ZERO + timedelta(days) + timedelta(read.jdsatepochF)
        angles = read.inclo, read.nodeo, read.argpo, read.mo
        orbit = cls(epoch, read.no_kozai, read.ecco, *angles, read.bstar)
        orbit.inertial(epoch)
        return orbit

    @property
    def period(self) -> timedelta:
        return timedelta(minutes=tau / self.radians_a_minute)

    def inertial(self, when: datetime) -> StateVector:
        """In TEME. Raises OrbitError."""
        minutes = (when - self.epoch) / timedelta(minutes=1)
        error, position, velocity = _propagator(self).sgp4_tsince(minutes)
        if error or not isfinite(sum(position)):
            raise OrbitError(SGP4_ERRORS.get(error, "it cannot be propagated"))
        return StateVector(position, velocity)

    def earth_fixed(self, when: datetime) -> StateVector:
        """Raises OrbitError."""
        return to_earth_fixed(self.inertial(when), when)

    def track(self, start: datetime, seconds: Floats) -> Floats:
        """Earth-fixed positions, a row for each time after `start`. NaN where there is none."""
        propagator = _propagator(self)
        days = ((start - self.epoch).total_seconds() + seconds) / 86_400
        errors, inertial, _ = propagator.sgp4_array(
            np.full(len(days), propagator.jdsatepoch), propagator.jdsatepochF + days
        )
        inertial[errors != 0] = np.nan
        angles = sidereal_angle(start) + EARTH_RADIANS_A_SECOND * seconds
        c, s = np.cos(angles), np.sin(angles)
        x, y, z = inertial.T
        return np.column_stack((c * x + s * y, c * y - s * x, z))


@lru_cache(maxsize=512)
def _propagator(orbit: Orbit) -> Any:
    propagator = Satrec()
    propagator.sgp4init(
        WGS72,
        "i",
        0,
        (orbit.epoch - _DAY_ZERO) / timedelta(days=1),
        orbit.drag,
        0.0,
        0.0,
        orbit.eccentricity,
        orbit.perigee_argument,
        orbit.inclination,
        orbit.mean_anomaly,
        orbit.radians_a_minute,
        orbit.ascending_node,
    )
    return propagator
