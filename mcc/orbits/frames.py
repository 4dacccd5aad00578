"""Between SGP4's inertial frame (TEME) and the Earth-fixed one.

UT1 is taken for UTC and polar motion is left out. Together they are under 0.5 km in low orbit.
"""

from datetime import UTC, datetime, timedelta
from math import cos, sin
from typing import NamedTuple

from sgp4.propagation import gstime  # type: ignore[import-untyped]

Vector = tuple[float, float, float]

EARTH_RADIANS_A_SECOND = 7.292115855e-5
_J2000 = datetime(2000, 1, 1, 12, tzinfo=UTC)
_J2000_JULIAN = 2_451_545.0


class StateVector(NamedTuple):
    position_km: Vector
    velocity_km_s: Vector


def sidereal_angle(when: datetime) -> float:
    angle: float = gstime(_J2000_JULIAN + (when - _J2000) / timedelta(days=1))
    return angle


def to_earth_fixed(inertial: StateVector, when: datetime) -> StateVector:
    return _turned(inertial, -sidereal_angle(when), -EARTH_RADIANS_A_SECOND)


def to_inertial(earth_fixed: StateVector, when: datetime) -> StateVector:
    return _turned(earth_fixed, sidereal_angle(when), EARTH_RADIANS_A_SECOND)


def _turned(state: StateVector, angle: float, rate: float) -> StateVector:
    (x, y, z), (vx, vy, vz) = state
    vx, vy = vx - rate * y, vy + rate * x
    c, s = cos(angle), sin(angle)
    return StateVector((c * x - s * y, s * x + c * y, z), (c * vx - s * vy, s * vx + c * vy, vz))
