"""Work that falls due later. The times are part of the state, so they survive a restart."""

from dataclasses import dataclass
from datetime import datetime

from mcc.core.state import ALL, Draft, Shelf, State
from mcc.values import value


@dataclass(frozen=True, slots=True, order=True)
class Timer:
    due: datetime
    kind: str
    key: str


@value
class Timers:
    """Few run at once, so they are kept together, the earliest first."""

    pending: tuple[Timer, ...] = ()


TIMERS = Shelf("timers", Timers)


def first(state: State) -> Timer | None:
    timers = state.get(TIMERS, ALL)
    return timers.pending[0] if timers and timers.pending else None


def schedule(state: Draft, kind: str, key: str, due: datetime | None) -> None:
    """Sets, moves or, with None, cancels the timer of this kind and key."""
    before = (state.get(TIMERS, ALL) or Timers()).pending
    others = [timer for timer in before if (timer.kind, timer.key) != (kind, key)]
    after = tuple(sorted([*others, Timer(due, kind, key)] if due else others))
    if after != before:
        state.put(TIMERS, ALL, Timers(after))
