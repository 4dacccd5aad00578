"""What is kept on each satellite, by its number."""

from datetime import datetime, timedelta
from typing import Generic, TypeVar

from mcc.core.state import Shelf
from mcc.orbits import Orbit
from mcc.values import value

T = TypeVar("T")

MANOEUVRE_AFTERMATH = timedelta(hours=24)  # A.001 3.6.5 a, c


@value
class Held(Generic[T]):
    """The accepted value, and a later one that disagreed with it."""

    accepted: T
    accepted_at: datetime
    doubted: T | None = None
    doubted_in: str = ""
    """The fingerprint of the message that brought it, which cannot also confirm it."""


@value
class SarpCalibration:
    epoch: datetime
    """When the time counter rolled over."""
    oscillator_hz: float
    cycles_a_rollover: int


@value
class SarrCalibration:
    epoch: datetime
    offset_hz: float
    drift: float


@value
class Manoeuvre:
    start: datetime
    end: datetime
    executed: bool = False
    position_change_km: float | None = None
    doppler_error_km: float | None = None

    def lies_between(self, one: datetime, other: datetime) -> bool:
        return self.start <= max(one, other) and min(one, other) < self.end

    def is_recent(self, when: datetime) -> bool:
        return self.start <= when <= self.end + MANOEUVRE_AFTERMATH


@value
class Reactivation:
    at: datetime
    calibrated_at: datetime | None = None


ORBITS = Shelf("orbits", Held[Orbit])
SARP_CALIBRATIONS = Shelf("sarp_calibrations", Held[SarpCalibration])
SARR_CALIBRATIONS = Shelf("sarr_calibrations", Held[SarrCalibration])
MANOEUVRES = Shelf("manoeuvres", tuple[Manoeuvre, ...])
REACTIVATIONS = Shelf("sarp_reactivations", Reactivation)

SATELLITE_LISTS = Shelf("satellite_lists", tuple[int, ...])
LEOSAR = "leosar"
"""The key of the list of low satellites that have an orbit."""
