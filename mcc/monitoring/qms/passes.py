"""The passes of a LEOSAR satellite over a beacon (A.003 2.4.1.2)."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from mcc.distribution.geometry import Position
from mcc.orbits import Observer, Orbit, OrbitError

_SHORTEST = timedelta(seconds=120)
_PRECISION = timedelta(seconds=0.5)


@dataclass(frozen=True, slots=True)
class Pass:
    rises: datetime
    sets: datetime

    @property
    def middle(self) -> datetime:
        """Within seconds of the closest approach."""
        return self.rises + (self.sets - self.rises) / 2


def passes(
    orbit: Orbit, place: Position, start: datetime, end: datetime, above_degrees: float
) -> Iterator[Pass]:
    """Those of at least 120 seconds whose middle lies in the period."""
    observer, longest = Observer(*place), orbit.period / 3
    for rises in observer.rises(orbit, start - longest, end, above_degrees):
        up, down = rises, rises + longest
        try:
            while down - up > _PRECISION:
                between = up + (down - up) / 2
                elevation = observer.elevation_degrees(orbit.earth_fixed(between).position_km)
                up, down = (between, down) if elevation >= above_degrees else (up, between)
        except OrbitError:
            continue
        found = Pass(rises, down)
        if down - rises >= _SHORTEST and start <= found.middle < end:
            yield found
