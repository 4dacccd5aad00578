"""Whether an interferer is persistent (A.003 5.4, Table B.1 notes 5 and 6)."""

from datetime import datetime, timedelta
from math import floor

from mcc.core.state import State
from mcc.core.system.satellite_records import LEOSAR, ORBITS, SATELLITE_LISTS
from mcc.orbits import Observer, OrbitError
from mcc.reports.interference.sites import Site
from mcc.reports.report_parts import NotAvailable

LEAST_RATIO = 0.1
LEAST_PASSES_A_MONTH = 10
ELEVATION_DEGREES = 5
FIRST_COSPAS_SPACECRAFT = 100
MONTH = timedelta(days=30.44)
ORBIT_REACH = timedelta(days=92)
"""An old orbit gives the wrong times of passes long before it gives the wrong number."""


class Persistence:
    def __init__(self, state: State, start: datetime, end: datetime) -> None:
        self._start, self._end = start, end
        self._least_passes = LEAST_PASSES_A_MONTH * max(1, round((end - start) / MONTH))
        sarsats = (
            n for n in state.get(SATELLITE_LISTS, LEOSAR) or () if n < FIRST_COSPAS_SPACECRAFT
        )
        self._orbits = {
            number: held.accepted
            for number in sarsats
            if (held := state.get(ORBITS, str(number)))
            and max(end - held.accepted.epoch, held.accepted.epoch - start) <= ORBIT_REACH
        }

    def judge(self, site: Site) -> tuple[float | NotAvailable | None, bool | NotAvailable]:
        """Its detection ratio, and the verdict. Passes are predicted only where they decide it."""
        if not site.is_leosar:
            return None, NotAvailable("defined for LEOSAR only")
        if site.in_period.total() < self._least_passes:
            return NotAvailable("too few passes"), False
        ratio = self._ratio(site)
        if isinstance(ratio, NotAvailable):
            return ratio, ratio
        # Rounded down, so that no site shows 0.1 and yet falls short of it.
        return floor(round(ratio * 100, 6)) / 100, ratio >= LEAST_RATIO

    def _ratio(self, site: Site) -> float | NotAvailable:
        seen_by = {n for n in site.in_period if n is not None and n < FIRST_COSPAS_SPACECRAFT}
        if not self._orbits or seen_by - self._orbits.keys():
            return NotAvailable("a Sarsat orbit is missing for the period")
        observer = Observer(*site.sides[0].mean)
        try:
            passes = sum(
                1
                for orbit in self._orbits.values()
                for _ in observer.rises(orbit, self._start, self._end, ELEVATION_DEGREES)
            )
        except OrbitError as error:
            return NotAvailable(str(error))
        located = sum(site.in_period[number] for number in seen_by)
        return min(1.0, located / passes) if passes else NotAvailable("no pass is predicted")
