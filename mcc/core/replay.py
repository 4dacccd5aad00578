"""Runs messages through the core on an empty state, with their transmit times as the clock."""

from contextlib import suppress
from datetime import datetime

from mcc.core.outcome import Outcome
from mcc.core.pipeline import Core
from mcc.core.state import MemoryState
from sid_formats import parse_time


class Replay:
    def __init__(self, core: Core, today: datetime) -> None:
        """`today` settles the century, and is the clock until a message gives one."""
        self.core = core
        self.state = MemoryState()
        self._today = self._clock = today

    def process(self, text: str) -> Outcome:
        # The core says what is wrong with a message whose time cannot be read.
        with suppress(ValueError):
            transmit_time = self.core.centre.formats.parse(text).header["transmit_time"]
            self._clock = parse_time(transmit_time, self._today)
        outcome = self.core.process(text, self._clock, self.state)
        self.state.apply(outcome.changes)
        return outcome
