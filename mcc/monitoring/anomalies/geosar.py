"""The rate of reception and the frequency of long-running beacons (A.003 3.1.2.2, 3.1.2.3)."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from math import inf

from mcc.core import Alarm
from mcc.distribution.alert import Alert
from mcc.monitoring.anomalies.recent import Recent

WARM_UP = timedelta(hours=1)
PERIOD = timedelta(hours=4)
LEAST_ACTIVE = timedelta(hours=8)
RATE_PERCENT = (75, 105)
REFERENCE_HZ = 2.0
OPERATIONAL_HZ = 5.0


@dataclass(slots=True)
class _Period:
    start: datetime
    messages: int = 0
    frequencies: int = 0
    total_hz: float = 0
    lowest_hz: float = inf
    highest_hz: float = -inf

    def add(self, hz: float | None) -> None:
        self.messages += 1
        if hz is not None:
            self.frequencies += 1
            self.total_hz += hz
            self.lowest_hz, self.highest_hz = min(self.lowest_hz, hz), max(self.highest_hz, hz)

    def faults(self, limit_hz: float, repeat_seconds: float | None) -> Iterator[tuple[str, str]]:
        if self.frequencies:
            mean = self.total_hz / self.frequencies
            furthest = round(max(self.highest_hz - mean, mean - self.lowest_hz), 3)
            if furthest > limit_hz:
                yield "frequency", f"a frequency was {furthest:g} Hz from the mean"
        if repeat_seconds:
            expected = int(1 + PERIOD.total_seconds() / repeat_seconds)
            if not RATE_PERCENT[0] * expected <= 100 * self.messages <= RATE_PERCENT[1] * expected:
                yield "rate", f"{self.messages} messages came, of {expected} expected"


@dataclass(slots=True)
class _Track:
    first: datetime
    period: _Period
    faults: frozenset[str] = frozenset()
    """Those of the last period: one that goes on is one episode."""
    untold: list[str] = field(default_factory=list)


class GeosarBeacons:
    """By beacon, LUT and satellite. A period is judged when a later message comes."""

    def __init__(self) -> None:
        self._tracks: Recent[tuple[str, str, int], _Track] = Recent(5000)

    def heard(
        self, alert: Alert, hz: float | None, is_reference: bool, repeat_seconds: float | None
    ) -> Iterator[Alarm]:
        when, (satellite,) = alert.detection.last, alert.detection.satellites
        key = (alert.beacon.hex_id, alert.source, satellite)
        track = self._tracks.get(key)
        if track is None or abs(when - track.period.start) >= 2 * PERIOD:
            track = _Track(when, _Period(when + WARM_UP))
        self._tracks.keep(key, track)
        if when >= (start := track.period.start) + PERIOD:
            limit_hz = REFERENCE_HZ if is_reference else OPERATIONAL_HZ
            faults = dict(track.period.faults(limit_hz, repeat_seconds))
            track.untold += [
                f"Beacon {key[0]} through satellite {satellite:03} and LUT {alert.source}: in the"
                f" 4 hours from {start:%Y-%m-%d %H:%M} UTC, {text}."
                for name, text in faults.items()
                if name not in track.faults
            ]
            track.faults, track.period = frozenset(faults), _Period(start + PERIOD)
        if when >= track.period.start:
            track.period.add(hz)
        while track.untold and when - track.first >= LEAST_ACTIVE:
            yield Alarm("lut_quality", track.untold.pop(0))
