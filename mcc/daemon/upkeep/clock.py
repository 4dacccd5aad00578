"""Notices a clock that jumps, and knows how far it cannot be trusted about the age of a row."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from mcc.core.state import ALL, Shelf
from mcc.store import Store

JUMP_SECONDS = 5
ABSENCE_SECONDS = 3600
"""A longer time since the last run may as well be a jump: nothing here can tell them apart."""
SAVE_SECONDS = 600


@dataclass(frozen=True, slots=True)
class Leap:
    """Time that passed on the clock alone."""

    seconds: float
    at_run_seconds: float


@dataclass(frozen=True, slots=True)
class ClockRecord:
    seen: datetime
    run_seconds: float
    """How long daemons have run on this store, by the monotonic clock."""
    leaps: tuple[Leap, ...]


CLOCK = Shelf("clock", ClockRecord)


def _read_clocks() -> tuple[datetime, float]:
    return datetime.now(UTC), time.monotonic()


class ClockWatch:
    """After a jump forward, every earlier row looks that much older than it is. So the jump is
    added to the archive's time, until the daemon has really run for the archive's time since."""

    def __init__(
        self,
        store: Store,
        kept_for: timedelta,
        raise_alarm: Callable[[str, str], None],
        read_clocks: Callable[[], tuple[datetime, float]] = _read_clocks,
    ) -> None:
        self._store = store
        self._kept_seconds = kept_for.total_seconds()
        self._raise_alarm = raise_alarm
        self._read_clocks = read_clocks
        self._now, self._monotonic = read_clocks()
        record, latest = store.get(CLOCK, ALL), store.last_processed_at()
        self._run_seconds = record.run_seconds if record else 0.0
        self._leaps = list(record.leaps if record else ())
        self._save_at = 0.0
        if seen := record.seen if record else latest:
            self._compare_with_store(seen, max(seen, latest or seen))

    def look(self) -> None:
        now, monotonic = self._read_clocks()
        elapsed = monotonic - self._monotonic
        jump = (now - self._now).total_seconds() - elapsed
        self._now, self._monotonic = now, monotonic
        self._run_seconds += elapsed
        if abs(jump) > JUMP_SECONDS:
            way = "forward" if jump > 0 else "back"
            self._jumped(jump, f"The clock jumped {way} by {_span(jump)}, to {_time(now)}.")

    def old_before(self) -> datetime:
        """What bears an earlier time is surely older than the archive's time."""
        self.look()
        lapsed = self._run_seconds - self._kept_seconds
        self._leaps = [leap for leap in self._leaps if leap.at_run_seconds > lapsed]
        seconds = self._kept_seconds + sum(leap.seconds for leap in self._leaps)
        return self._now - timedelta(seconds=min(seconds, self._now.timestamp()))

    def save_if_due(self) -> None:
        if self._run_seconds >= self._save_at:
            record = ClockRecord(self._now, self._run_seconds, tuple(self._leaps))
            with self._store.batch() as batch:
                batch.put(CLOCK, ALL, record, self._now)
            self._save_at = self._run_seconds + SAVE_SECONDS

    def _compare_with_store(self, seen: datetime, latest: datetime) -> None:
        # Not from the latest input: a crash may have come between a jump and its record.
        absence = (self._now - seen).total_seconds()
        behind = (latest - self._now).total_seconds()
        reads = f"The clock reads {_time(self._now)}"
        if absence > ABSENCE_SECONDS:
            either = "it has jumped forward, or the daemon was stopped for so long"
            self._jumped(absence, f"{reads}, {_span(absence)} after the last run: {either}.")
        elif behind > JUMP_SECONDS:
            self._jumped(-behind, f"{reads}, {_span(behind)} before the store's latest time.")

    def _jumped(self, seconds: float, text: str) -> None:
        if seconds > 0:
            self._leaps.append(Leap(seconds, self._run_seconds))
        self._save_at = 0
        self._raise_alarm("clock_jump", f"{text} A wrong clock can filter live alerts as old.")


def _span(seconds: float) -> str:
    return str(timedelta(seconds=round(abs(seconds))))


def _time(when: datetime) -> str:
    return f"{when:%Y-%m-%d %H:%M:%S} UTC"
