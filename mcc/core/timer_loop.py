"""The order in which timers fire, for the daemon and for anything that runs on virtual time."""

from collections.abc import Iterator
from datetime import datetime

from mcc.core import timers
from mcc.core.engine import Core
from mcc.core.outcome import Alarm, Decision, Outcome
from mcc.core.state import Draft, MemoryState, State
from mcc.core.timers import Timer

STALLED = "it set itself again for no later time"


def due_timers(state: State, until: datetime) -> Iterator[tuple[Timer, bool]]:
    """Each timer that is due, and whether it has stalled and would fire for ever.

    The caller fires or drops each one, and changes `state`, before it asks for the next.
    """
    fired: dict[tuple[str, str], datetime] = {}
    while (timer := timers.first(state)) and timer.due <= until:
        before = fired.get((timer.kind, timer.key))
        fired[timer.kind, timer.key] = timer.due
        yield timer, before is not None and timer.due <= before


def dropped(timer: Timer, state: State, cause: str) -> Outcome:
    """Cancels a timer that cannot be run, and tells the operator."""
    draft = Draft(state)
    timers.schedule(draft, timer.kind, timer.key, None)
    text = f"The timer {timer.kind} of {timer.key} was dropped: {cause}"
    alarm = Alarm("timer_dropped", text)
    return Outcome((Decision(text),), draft.changes, refusal=text, alarms=(alarm,))


def run_timers(core: Core, state: MemoryState, until: datetime) -> list[tuple[datetime, Outcome]]:
    """Fires, each at its due time, the timers up to `until`, and applies their changes.

    `core.next_due(state)` says when there will be more.
    """
    fired = []
    for timer, stalled in due_timers(state, until):
        outcome = dropped(timer, state, STALLED) if stalled else core.tick(timer.due, state)
        state.apply(outcome.changes)
        fired.append((timer.due, outcome))
    return fired
