"""Satellites on circular orbits round a spherical Earth, and what each can see.

Times are POSIX seconds. A place, or the point under a satellite, is an Earth-fixed unit vector.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import acos, asin, atan2, cos, degrees, hypot, radians, sin, sqrt, tau

from mcc.distribution.alert import System
from mcc.distribution.geometry import Position

EARTH_RADIUS_KM = 6371.0
EARTH_GRAVITY_KM3_S2 = 398600.4418
EARTH_RATE = tau / 86164.0905
"""Radians a second: one turn in a sidereal day."""

MASK_DEGREES = 5.0
"""A satellite lower than this counts as below the horizon."""

Vector = tuple[float, float, float]


def to_vector(position: Position) -> Vector:
    latitude, longitude = radians(position.latitude), radians(position.longitude)
    return (cos(latitude) * cos(longitude), cos(latitude) * sin(longitude), sin(latitude))


def to_position(place: Vector) -> Position:
    x, y, z = place
    return Position(degrees(atan2(z, hypot(x, y))), degrees(atan2(y, x)))


def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def _unit_normal(a: Vector, b: Vector) -> Vector:
    x, y, z = a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
    length = hypot(x, y, z)
    return (x / length, y / length, z / length)


@dataclass(frozen=True)
class Satellite:
    """Its angles are radians. `node` is a longitude and `phase` counts from it, both at time 0."""

    number: int
    system: System
    radius_km: float
    inclination: float
    node: float
    phase: float

    @cached_property
    def rate(self) -> float:
        """Radians a second, by Kepler's third law."""
        if self.system is System.GEOSAR:
            return EARTH_RATE  # Exactly, or rounding would carry it off station over the years.
        return sqrt(EARTH_GRAVITY_KM3_S2 / self.radius_km**3)

    @cached_property
    def reach(self) -> float:
        """The footprint's radius, as an angle at the Earth's centre."""
        mask = radians(MASK_DEGREES)
        return acos(EARTH_RADIUS_KM / self.radius_km * cos(mask)) - mask

    def above(self, time: float) -> Vector:
        along, node = self.phase + self.rate * time, self.node - EARTH_RATE * time
        x, y = cos(along), sin(along)
        y, z = y * cos(self.inclination), y * sin(self.inclination)
        return (x * cos(node) - y * sin(node), x * sin(node) + y * cos(node), z)

    def sees(self, time: float, *places: Vector) -> bool:
        above, edge = self.above(time), cos(self.reach)
        return all(dot(above, place) >= edge for place in places)


@dataclass(frozen=True, slots=True)
class Pass:
    """A low satellite going by a place."""

    satellite: Satellite
    tca: float
    """The time of closest approach."""
    rises: float
    sets: float
    cross_track_degrees: float
    image: Position
    """The place mirrored in the ground track, where the Doppler curve would be the same."""


def passes(satellite: Satellite, place: Vector, start: float, end: float) -> Iterator[Pass]:
    """The passes that are in view at some time from `start` to `end`, in order."""
    period = tau / satellite.rate
    time = start - satellite.reach / satellite.rate
    time += _angle_ahead(satellite, place, time) % tau / satellite.rate
    while time < end + period / 2:
        found = _pass_near(satellite, place, time)
        if found and found.sets > start and found.rises < end:
            yield found
        time += period
        time += _angle_ahead(satellite, place, time) / satellite.rate


def _angle_ahead(satellite: Satellite, place: Vector, time: float) -> float:
    """How far the satellite has to go to come abreast of the place."""
    above, pole = _track(satellite, time)
    return atan2(dot(place, _unit_normal(pole, above)), dot(place, above))


def _track(satellite: Satellite, time: float) -> tuple[Vector, Vector]:
    """The point under the satellite, and the pole of the great circle that it is following."""
    above = satellite.above(time)
    return above, _unit_normal(above, satellite.above(time + 0.1))


def _pass_near(satellite: Satellite, place: Vector, tca: float) -> Pass | None:
    # The Earth turns under the orbit, so the first estimate is a little out.
    for _ in range(4):
        tca += _angle_ahead(satellite, place, tca) / satellite.rate
        if dot(satellite.above(tca), place) < cos(1.5 * satellite.reach):
            return None
    above, pole = _track(satellite, tca)
    if dot(above, place) <= cos(satellite.reach):
        return None
    half_length = acos(cos(satellite.reach) / dot(above, place)) / satellite.rate
    cross_track, image = degrees(asin(abs(dot(place, pole)))), image_of(place, satellite, tca)
    return Pass(satellite, tca, tca - half_length, tca + half_length, cross_track, image)


def image_of(place: Vector, satellite: Satellite, time: float) -> Position:
    _, pole = _track(satellite, time)
    side = dot(place, pole)
    x, y, z = (own - 2 * side * axis for own, axis in zip(place, pole, strict=True))
    return to_position((x, y, z))


def _low(number: int, plane: int) -> Satellite:
    """Near-polar at 850 km, each in a plane of its own."""
    return Satellite(number, System.LEOSAR, 7221.0, radians(98.7), plane * tau / 12, plane * 2.4)


def _stationary(number: int, longitude: float) -> Satellite:
    return Satellite(number, System.GEOSAR, 42164.0, 0.0, radians(longitude), 0.0)


def _walker(first: int, radius_km: float, inclination: float, planes: int) -> list[Satellite]:
    """24 satellites, evenly spread over evenly spaced planes."""
    return [
        Satellite(
            number=first + index,
            system=System.MEOSAR,
            radius_km=radius_km,
            inclination=radians(inclination),
            node=index % planes * tau / planes,
            phase=index * tau / 24,
        )
        for index in range(24)
    ]


# The numbers lie in the ranges of MF 6 and MF 83, but the orbits are not those satellites' own.
LEO = tuple(_low(number, plane) for plane, number in enumerate((7, 10, 11, 12, 13, 114)))
GEO = (
    _stationary(216, -75),
    _stationary(218, -137),
    _stationary(224, 166),
    _stationary(243, 82),
    _stationary(264, 0),
)
MEO = (*_walker(301, 26560, 55, planes=6), *_walker(401, 29600, 56, planes=3))
