"""Tells alert traffic from the rest, and gives times as A.006 Annex C writes them."""

from datetime import datetime

from mcc.core.outcome import Purpose
from mcc.distribution.causes import Cause
from mcc.messages.sit_numbers import CHARACTERISTICS_SIT, INTERFERER_SITS
from mcc.monitoring.period import Observation
from mcc.store.decisions import Output
from sid_formats import Message, parse_time

_NO_ALERT_SITS = frozenset({925, 926, CHARACTERISTICS_SIT, *INTERFERER_SITS})
_NO_ALERT_PURPOSES = (Purpose.SYSTEM, Purpose.NARRATIVE)


def carries_alert(output: Output) -> bool:
    """A beacon's alert, as a SIT or in words."""
    return output.purpose not in _NO_ALERT_PURPOSES and output.sit not in _NO_ALERT_SITS


def released_an_earlier_solution(seen: Observation) -> bool:
    """Whether its outputs carry an ELT(DT)'s held position, and not its own."""
    return seen.verdict.cause == Cause.HELD_ONE_SENT


def transmit_time(message: Message, near: datetime) -> datetime | None:
    """By the sender's clock, without seconds. None if it is no possible time."""
    try:
        return parse_time(message.header["transmit_time"], near)
    except ValueError:
        return None


def minute(when: datetime | None) -> str | None:
    """YYDDDhhmm."""
    return f"{when:%y%j%H%M}" if when else None


def digits(value: int | str | None, width: int) -> str | None:
    """With leading zeros. None for what is not a number of that width, as in a corrupt header."""
    text = str(value)
    return text.zfill(width) if text.isascii() and text.isdigit() and len(text) <= width else None
