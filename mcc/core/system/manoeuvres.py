"""Keeps the manoeuvres of which notice was given (A.001 3.6.5)."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from mcc.core.system.satellite_records import MANOEUVRES, Manoeuvre
from mcc.core.turn import Turn
from mcc.values import replace

_MOST_KEPT = 16
# A manoeuvre is announced three times, and its times may shift a little from one to the next.
_SAME_MANOEUVRE = timedelta(hours=12)


def note(turn: Turn, satellite: int, announced: Sequence[Manoeuvre]) -> str:
    """Each replaces an earlier notice of itself, and keeps from that the figures that it lacks."""
    known = turn.state.get(MANOEUVRES, str(satellite)) or ()
    kept = [old for old in known if not any(_near(old, new.start) for new in announced)]
    for new in announced:
        for old in (old for old in known if _near(old, new.start)):
            new = replace(
                new,
                position_change_km=_either(new.position_change_km, old.position_change_km),
                doppler_error_km=_either(new.doppler_error_km, old.doppler_error_km),
            )
        kept.append(new)
    nearest = sorted(kept, key=lambda each: abs(each.start - turn.now))[:_MOST_KEPT]
    turn.state.put(MANOEUVRES, str(satellite), tuple(nearest))
    starts = ", ".join(f"{each.start:%Y-%m-%d %H:%M}" for each in announced[:_MOST_KEPT])
    return f"Noted the manoeuvre of satellite {satellite:03} at {starts}."


def cancel(turn: Turn, satellite: int, starts: Sequence[datetime]) -> str:
    """With no times, every manoeuvre that is not known to have been executed."""
    known = turn.state.get(MANOEUVRES, str(satellite)) or ()
    if starts:
        kept = tuple(old for old in known if not any(_near(old, start) for start in starts))
    else:
        kept = tuple(old for old in known if old.executed)
    turn.state.put(MANOEUVRES, str(satellite), kept or None)
    return f"Cancelled {len(known) - len(kept)} manoeuvre(s) of satellite {satellite:03}."


def _near(manoeuvre: Manoeuvre, start: datetime) -> bool:
    return abs(manoeuvre.start - start) <= _SAME_MANOEUVRE


def _either(new: float | None, old: float | None) -> float | None:
    return old if new is None else new
