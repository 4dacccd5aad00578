"""A SIT 185, as the authority reads it."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime

from mcc.distribution.geometry import Position
from mcc.simulator.world import Delivery

_ANGLE = r"(\d{2,3}) (\d\d\.\d+) ?([NSEW])"
_POSITION = re.compile(rf"^ *(\w[\w ]*?) +- +{_ANGLE} +{_ANGLE}", re.MULTILINE)
_DETECTED = re.compile(r"DETECTED AT (\d\d \w{3} \d\d) (\d{4,6})")
_CONFIRMED_LABELS = ("MCC REFERENCE", "CONFIRMED")


@dataclass(frozen=True, slots=True)
class Notice:
    to: str
    is_nocr: bool
    detected: float
    """The last detect time that it gives, in POSIX seconds."""
    positions: tuple[Position, ...]
    """All that it gives, the confirmed one included."""
    confirmed: Position | None

    @classmethod
    def read(cls, delivery: Delivery) -> "Notice":
        labelled = {
            label: Position(_degrees(*parts[:3]), _degrees(*parts[3:]))
            for label, *parts in _POSITION.findall(delivery.text)
        }
        confirmed = next((labelled[each] for each in _CONFIRMED_LABELS if each in labelled), None)
        is_nocr = "NOTIFICATION OF COUNTRY" in delivery.text
        times = [_time(*each) for each in _DETECTED.findall(delivery.text)]
        detected = max(times, default=delivery.time).timestamp()
        return cls(delivery.to, is_nocr, detected, tuple(labelled.values()), confirmed)


def _degrees(whole: str, minutes: str, hemisphere: str) -> float:
    return (int(whole) + float(minutes) / 60) * (-1 if hemisphere in "SW" else 1)


def _time(day: str, clock: str) -> datetime:
    return datetime.strptime(f"{day} {clock:0<6}", "%d %b %y %H%M%S").replace(tzinfo=UTC)
