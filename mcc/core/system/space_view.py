"""What alert processing may ask about the satellites."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from mcc.core.state import State
from mcc.core.system.satellite_records import (
    LEOSAR,
    MANOEUVRES,
    ORBITS,
    REACTIVATIONS,
    SATELLITE_LISTS,
    Held,
)
from mcc.distribution.geometry import Position
from mcc.orbits import Observer, Orbit, OrbitError
from mcc.settings import Settings

_DOPPLER_WARNING_KM = 10  # A.001 3.6.5 c
# Short spans first: with several satellites the first is nearly always enough.
_SEARCH_HOURS = ((0, 3), (3, 9), (9, 24))


class SpaceView:
    """What the state holds on the satellites. One is made for each alert message."""

    __slots__ = ("_space", "_state")

    def __init__(self, settings: Settings, state: State) -> None:
        self._space = settings.space
        self._state = state

    def position_km(self, satellite: int, when: datetime) -> tuple[float, float, float] | None:
        """Earth-fixed. None unless the orbit data is fresh enough to rule a position out."""
        held = self._state.get(ORBITS, str(satellite))
        if held is None or not self._is_sure(satellite, held, when):
            return None
        try:
            return held.accepted.earth_fixed(when).position_km
        except OrbitError:
            return None

    def next_pass(self, position: Position, after: datetime) -> tuple[datetime, int] | None:
        """When a LEOSAR satellite next rises there within a day, and which.

        It is advice and suppresses nothing, so a doubt or a manoeuvre does not rule an orbit out.
        """
        low = list(self._low_orbits())
        for first, last in _SEARCH_HOURS if low else ():
            start, end = after + timedelta(hours=first), after + timedelta(hours=last)
            soonest = None
            for satellite, held in low:
                if rise := next(self._rises(held.accepted, position, start, end), None):
                    soonest, end = (rise, satellite), rise
            if soonest:
                return soonest
        return None

    def passes(self, position: Position, start: datetime, end: datetime) -> int:
        """How many LEOSAR passes there are known to have been."""
        return sum(
            self._is_sure(satellite, held, rise)
            for satellite, held in self._low_orbits()
            for rise in self._rises(held.accepted, position, start, end)
        )

    def manoeuvred(self, spacecraft: int, when: datetime) -> bool:
        """Whether a Doppler position may be over 10 km out after a manoeuvre (A.001 3.6.5 c)."""
        return any(
            each.is_recent(when)
            and (each.doppler_error_km is None or each.doppler_error_km > _DOPPLER_WARNING_KM)
            for each in self._state.get(MANOEUVRES, str(spacecraft)) or ()
        )

    def sarp_uncalibrated(self, spacecraft: int, when: datetime) -> bool:
        """Whether the SARP was reactivated and still awaited time calibration (3.6.6 c)."""
        known = self._state.get(REACTIVATIONS, str(spacecraft))
        if known is None or (known.calibrated_at and when >= known.calibrated_at):
            return False
        return known.at <= when < known.at + timedelta(self._space.sarp_wait_days)

    def _is_sure(self, satellite: int, held: Held[Orbit], when: datetime) -> bool:
        epoch = held.accepted.epoch
        if held.doubted or abs(when - epoch) > timedelta(self._space.orbit_max_age_days):
            return False
        manoeuvres = self._state.get(MANOEUVRES, str(satellite)) or ()
        return not any(each.lies_between(epoch, when) for each in manoeuvres)

    def _low_orbits(self) -> Iterator[tuple[int, Held[Orbit]]]:
        for satellite in self._state.get(SATELLITE_LISTS, LEOSAR) or ():
            if held := self._state.get(ORBITS, str(satellite)):
                yield satellite, held

    def _rises(
        self, orbit: Orbit, position: Position, start: datetime, end: datetime
    ) -> Iterator[datetime]:
        reach = timedelta(self._space.orbit_max_age_days)
        start, end = max(start, orbit.epoch - reach), min(end, orbit.epoch + reach)
        return Observer(*position).rises(orbit, start, end, self._space.pass_elevation_degrees)
