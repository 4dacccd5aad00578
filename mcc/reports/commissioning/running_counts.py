"""The running counts behind the rows of A.006 Annex D, and their verdicts."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from mcc.core.accounting.sequence import Sequence, Step, advance, without
from mcc.core.turn import LAST_MESSAGE_NUMBER
from mcc.reports.report_parts import NotAvailable

DAY = timedelta(days=1)


class Result(NamedTuple):
    figure: float | NotAvailable
    passed: bool | None
    """None if the data can show neither."""
    basis: str = ""


def unknown(reason: str) -> Result:
    return Result(NotAvailable(reason), None)


@dataclass(slots=True)
class Timeliness:
    """Passes if 99% are within the limit."""

    limit: timedelta
    in_time: int = 0
    count: int = 0

    def add(self, delay: timedelta) -> None:
        self.count += 1
        self.in_time += delay <= self.limit

    def result(self, if_none: str) -> Result:
        if not self.count:
            return unknown(if_none)
        # Rounded down, so that a failure never reads 99.0.
        percent = 100_000 * self.in_time // self.count / 1000
        basis = f"{self.in_time} of {self.count} messages in time."
        return Result(percent, 100 * self.in_time >= 99 * self.count, basis)


class Losses:
    """Numbers that were skipped, and neither came late nor were sent again. Passes under 0.1%."""

    def __init__(self) -> None:
        self._senders: dict[str, Sequence] = {}
        self._lost = self._received = 0

    def add(self, sender: str, number: int, original: int, transmitted: datetime) -> None:
        if number == 0:
            return
        known = self._senders.get(sender)
        sequence, step = advance(known, number, transmitted)
        self._received += step is not Step.REPEAT
        if known and step is Step.GAP:
            self._lost += (number - known.last) % LAST_MESSAGE_NUMBER - 1
        elif step is Step.RESTARTED:
            self._lost += sum(last - first + 1 for first, last in sequence.missing)
        elif known:
            self._lost -= _is_missing(number, known)
        self._lost -= _is_missing(original, sequence)
        self._senders[sender] = without(sequence, original) if original else sequence

    def result(self, if_none: str) -> Result:
        if not self._received:
            return unknown(if_none)
        sent = self._received + self._lost
        basis = f"{self._lost} lost of {sent} message numbers."
        return Result(100_000 * self._lost // sent / 1000, 1000 * self._lost < sent, basis)


def _is_missing(number: int, sequence: Sequence) -> bool:
    return any(first <= number <= last for first, last in sequence.missing)


class Outages:
    """The time for which messages waited, by destination and day.

    An outage with nothing to send leaves no trace, so this can show a failure but never a pass.
    """

    SHORTEST = timedelta(minutes=1)

    def __init__(self, least_percent: int) -> None:
        self._least_percent = least_percent
        self._down: dict[tuple[str, date], timedelta] = defaultdict(timedelta)
        self._counted_to: dict[str, datetime] = {}

    def add(self, to: str, start: datetime, end: datetime) -> None:
        """In the order of `start`."""
        self._down[to, start.date()] += timedelta()
        if end - start <= self.SHORTEST:
            return
        start = max(start, self._counted_to.get(to, start))
        while start < end:
            stop = min(end, datetime.combine(start.date() + DAY, time(), start.tzinfo))
            self._down[to, start.date()] += stop - start
            self._counted_to[to] = start = stop

    def result(self, if_none: str) -> Result:
        if not self._down:
            return unknown(if_none)
        (to, day), down = max(self._down.items(), key=lambda each: each[1])
        percent = 100_000 * (DAY - down) // DAY / 1000
        if 100 * (DAY - down) < self._least_percent * DAY:
            return Result(percent, False, f"At most this, for {to} on {day}.")
        seen = f"Waiting messages show at most {percent:g}% for {to} on {day}." if down else ""
        reason = NotAvailable("an idle link's outages are not recorded")
        return Result(reason, None, seen or "No message waited for over a minute.")
