"""What one round of measuring gives, and the ways in which it fails."""

from typing import NamedTuple


class LostWorkError(Exception):
    """The outputs do not account for the inputs, so the time means nothing."""


class CannotMeasureError(Exception):
    """This machine lacks something that the figure needs."""


def require_all(what: str, found: int, expected: int) -> None:
    if found != expected:
        raise LostWorkError(f"{what}: {found}, where {expected} were expected")


class Reading(NamedTuple):
    value: float
    inputs: int
    outputs: int
    processor_ms: float | None = None
    """For each input. It varies less than the time does on a busy machine or disk."""


class Pair(NamedTuple):
    """What one round gives."""

    subject: Reading
    baseline: Reading
