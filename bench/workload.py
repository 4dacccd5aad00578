"""What every figure is measured on, and what it reports."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from mcc.simulator.feed import FeedMessage

MCC = "FMCC"


class LostWorkError(Exception):
    """The outputs do not account for the inputs, so the time means nothing."""


@dataclass(frozen=True, slots=True)
class Workload:
    """Messages of one solution each. No beacon is in two, so no cache can help."""

    messages: Sequence[FeedMessage]
    now: datetime

    def write_to(self, folder: Path) -> None:
        folder.mkdir()
        for index, message in enumerate(self.messages):
            # The index keeps names apart once a LUT's numbers have come round.
            (folder / f"{index:07}_{message.name}").write_text(message.text, newline="\r\n")
        os.sync()  # Or the first sync that is timed would pay for these writes.


@dataclass(frozen=True, slots=True)
class Measurement:
    inputs: int
    outputs: int
    seconds: float

    @property
    def per_second(self) -> float:
        return self.inputs / self.seconds


def require_all(what: str, found: int, expected: int) -> None:
    if found != expected:
        raise LostWorkError(f"{what}: {found}, where {expected} were expected")
