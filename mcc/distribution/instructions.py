"""Standing requests for alerts (A.001 3.2.7, 3.8.2), and beacons suppressed or forced."""

from collections.abc import Callable
from datetime import datetime

from mcc.beacon import short_id
from mcc.distribution.alert import Alert
from mcc.distribution.geometry import KM_IN_A_NAUTICAL_MILE, Position, distance_km
from mcc.values import value


@value
class Circle:
    centre: Position
    radius_nm: float

    def contains(self, position: Position) -> bool:
        return distance_km(self.centre, position) <= self.radius_nm * KM_IN_A_NAUTICAL_MILE


@value
class Rectangle:
    """Between two opposite corners, the shorter way round the Earth."""

    corner: Position
    opposite: Position

    def contains(self, position: Position) -> bool:
        south, north = sorted((self.corner.latitude, self.opposite.latitude))
        west, east = sorted((self.corner.longitude, self.opposite.longitude))
        if 180 < east - west < 360:
            west, east = east, west + 360
        within = (position.longitude - west) % 360 <= east - west
        return within and south <= position.latitude <= north


@value
class Request:
    number: int
    to: str
    """An MCC or a SPOC."""
    until: datetime
    hex_id: str | None = None
    area: Circle | Rectangle | None = None


@value
class Suppression:
    number: int
    hex_id: str
    until: datetime
    only_for: str | None = None
    """One SPOC that wants no more of this beacon (3.2.3.2.2). None suppresses it for all."""


@value
class Forcing:
    """Every alert of the beacon is sent, though it be redundant or test-coded."""

    number: int
    hex_id: str
    until: datetime


@value
class Instructions:
    requests: tuple[Request, ...] = ()
    suppressions: tuple[Suppression, ...] = ()
    forcings: tuple[Forcing, ...] = ()

    def keeping(self, wanted: Callable[[Request | Suppression | Forcing], bool]) -> "Instructions":
        return Instructions(
            tuple(filter(wanted, self.requests)),
            tuple(filter(wanted, self.suppressions)),
            tuple(filter(wanted, self.forcings)),
        )

    def is_forced(self, hex_id: str, now: datetime) -> bool:
        return any(now < each.until and _same(each.hex_id, hex_id) for each in self.forcings)

    def requesters_of_beacon(self, hex_id: str, now: datetime) -> tuple[str, ...]:
        return tuple(
            each.to for each in self.requests if now < each.until and _same(each.hex_id, hex_id)
        )

    def requesters(self, alert: Alert, now: datetime) -> tuple[str, ...]:
        by_area = (
            each.to
            for each in self.requests
            if now < each.until and each.area and any(map(each.area.contains, alert.positions))
        )
        return (*self.requesters_of_beacon(alert.beacon.hex_id, now), *by_area)

    def suppressed_for(self, hex_id: str, now: datetime) -> list[str | None]:
        return [
            each.only_for
            for each in self.suppressions
            if now < each.until and _same(each.hex_id, hex_id)
        ]


def _same(asked: str | None, hex_id: str) -> bool:
    return asked is not None and short_id(asked) == short_id(hex_id)
