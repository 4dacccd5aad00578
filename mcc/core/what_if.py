"""Runs a daemon's journal again, and finds the decisions that come out otherwise."""

import json
from collections.abc import Iterator
from datetime import datetime
from itertools import zip_longest
from typing import Protocol

from mcc.core.engine import Core
from mcc.core.outcome import Decision, Outcome
from mcc.core.state import ALL, COUNTERS, MESSAGE_NUMBERS, Changes, State
from mcc.core.timer_loop import STALLED, dropped, due_timers
from mcc.core.timers import TIMERS, Timer, Timers
from mcc.values import value

_WORDS = ("hex_id", "input", "status", "action", "reason")


@value
class Recorded:
    """One input of the journal, and what was decided then."""

    id: int
    kind: str
    time: datetime
    text: str
    set_aside: bool
    decisions: tuple[Decision, ...]


@value
class Difference:
    message_id: int | None
    """None for a timer that did not fire at the time."""
    kind: str
    time: datetime
    before: Decision | None
    after: Decision | None
    changed: tuple[str, ...]
    """The fields that differ, with `text` for the wording of the same messages."""


class Past(State, Protocol):
    def move_to(self, entry: Recorded) -> None:
        """From now on it shows what this input met."""

    def apply(self, changes: Changes) -> None: ...


class WhatIf:
    def __init__(self, state: Past) -> None:
        self._state = state
        self._last_site = 0

    def run(self, core: Core, entry: Recorded) -> list[Difference]:
        """Entries must come in the journal's order."""
        self._state.move_to(entry)
        own = _timer_of(entry)
        # The daemon fires every timer that is due before it takes a message or a command.
        is_due = own is None or any((t.kind, t.key) == own for t in self._due(entry.time))
        found = list(self._other_timers(core, entry.time, own)) if is_due else []
        self._number_as_then(entry)
        if entry.set_aside or entry.kind == "restore":
            if own and is_due:
                self._kept(dropped(self._due(entry.time)[0], self._state, "as it was then"))
        else:
            after = self._decide(core, entry).decisions if is_due else ()
            found += [
                Difference(entry.id, entry.kind, entry.time, old, new, changed)
                for old, new in zip_longest(entry.decisions, after)
                if (changed := _changed(old, new))
            ]
        sent = (message for decision in entry.decisions for message in decision.sent)
        self._state.apply({(MESSAGE_NUMBERS, each.to): each.number for each in sent})
        return found

    def _due(self, now: datetime) -> list[Timer]:
        pending = (self._state.get(TIMERS, ALL) or Timers()).pending
        return [timer for timer in pending if timer.due <= now]

    def _other_timers(
        self, core: Core, now: datetime, own: tuple[str, str] | None
    ) -> Iterator[Difference]:
        for timer, stalled in due_timers(self._state, now):
            if (timer.kind, timer.key) == own:
                return
            outcome = dropped(timer, self._state, STALLED) if stalled else self._tick(core, timer)
            for decision in self._kept(outcome).decisions:
                yield Difference(None, "timer", timer.due, None, decision, ("decision",))

    def _tick(self, core: Core, timer: Timer, now: datetime | None = None) -> Outcome:
        try:
            return core.tick(now or timer.due, self._state)
        except _FAULTS as error:
            return dropped(timer, self._state, repr(error))

    def _decide(self, core: Core, entry: Recorded) -> Outcome:
        if entry.kind == "timer":
            return self._kept(self._tick(core, self._due(entry.time)[0], entry.time))
        decide = core.command if entry.kind == "command" else core.process
        try:
            return self._kept(decide(entry.text, entry.time, self._state))
        except _FAULTS as error:
            return Outcome((Decision(f"It would be set aside after {error!r}"),), {})

    def _number_as_then(self, entry: Recorded) -> None:
        """Or one message more, a restore or a pruned row would make every later one differ."""
        sent = [message for decision in entry.decisions for message in decision.sent]
        self._state.apply({(MESSAGE_NUMBERS, each.to): each.number - 1 for each in reversed(sent)})
        if new := [d.site for d in entry.decisions if d.site and d.site > self._last_site]:
            self._state.apply({(COUNTERS, "sites"): min(new) - 1})
            self._last_site = max(new)

    def _kept(self, outcome: Outcome) -> Outcome:
        self._state.apply(outcome.changes)
        return outcome


_FAULTS = (ArithmeticError, AssertionError, AttributeError, LookupError, TypeError, ValueError)
"""Of the core. One of the database must end the run, and not pass for a decision."""


def _timer_of(entry: Recorded) -> tuple[str, str] | None:
    if entry.kind != "timer":
        return None
    named = json.loads(entry.text)
    return named["timer"], named["key"]


def _changed(old: Decision | None, new: Decision | None) -> tuple[str, ...]:
    if old is None or new is None:
        return ("decision",)
    changed = [n for n in _WORDS if _as_kept(getattr(old, n)) != _as_kept(getattr(new, n))]
    then, now = ([(each.to, each.sit, each.purpose) for each in its.sent] for its in (old, new))
    if then != now:
        changed.append("sent")
    elif [each.text for each in old.sent] != [_as_kept(each.text) for each in new.sent]:
        changed.append("text")
    return tuple(changed)


def _as_kept(text: str | None) -> str | None:
    """The store escapes what a database cannot hold."""
    return text and text.encode(errors="backslashreplace").decode().replace("\0", "\\x00")
