"""Runs messages through the core on an empty state, with their transmit times as the clock."""

from collections.abc import Iterable
from datetime import datetime

from mcc.core.engine import Core
from mcc.core.outcome import Outcome
from mcc.core.state import MemoryState
from mcc.core.timer_loop import run_timers
from sid_formats import parse_time


class Replay:
    def __init__(self, core: Core, today: datetime) -> None:
        """`today` settles the century, and is the clock until a message gives one."""
        self.core = core
        self.state = MemoryState()
        self._today = self._clock = today

    def start_at_first(self, texts: Iterable[str]) -> None:
        """Sets the clock for the commands that come before any of these messages."""
        self._clock = next(filter(None, map(self._transmit_time, texts)), self._clock)

    def message(self, text: str) -> list[Outcome]:
        """The outcomes of the timers that fall due first, and then the message's own."""
        self._clock = self._transmit_time(text) or self._clock
        fired = self._run_timers()
        return [*fired, self._kept(self.core.process(text, self._clock, self.state))]

    def command(self, text: str) -> list[Outcome]:
        """As `message`. A command has no time of its own, and takes the last message's."""
        fired = self._run_timers()
        return [*fired, self._kept(self.core.command(text, self._clock, self.state))]

    def process(self, text: str) -> Outcome:
        """As `message`, for a caller that wants only the message's own outcome."""
        return self.message(text)[-1]

    def _run_timers(self) -> list[Outcome]:
        return [outcome for _, outcome in run_timers(self.core, self.state, self._clock)]

    def _kept(self, outcome: Outcome) -> Outcome:
        self.state.apply(outcome.changes)
        return outcome

    def _transmit_time(self, text: str) -> datetime | None:
        try:
            header = self.core.centre.formats.parse(text).header
            return parse_time(header["transmit_time"], self._today)
        except ValueError:
            return None  # The core says what is wrong with it.
