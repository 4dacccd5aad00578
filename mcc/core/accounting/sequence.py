"""One sender's message numbers, which run from 1 to 99999 and round again."""

from datetime import datetime
from enum import Enum, auto

from mcc.core.turn import LAST_MESSAGE_NUMBER
from mcc.values import replace, value

Run = tuple[int, int]
"""The first and last of some consecutive numbers."""

NEAR = 100
"""A counter that falls from further than this below its end has restarted, not gone round."""
RUNS_KEPT = 100


class Step(Enum):
    NEXT = auto()
    WRAPPED = auto()
    GAP = auto()
    LATE = auto()
    REPEAT = auto()
    RESTARTED = auto()


@value
class Sequence:
    last: int
    transmitted: datetime
    """The sender's own time on the message numbered `last`."""
    span: int = 1
    """How many numbers, up to `last`, it has been followed for."""
    missing: tuple[Run, ...] = ()
    asked: tuple[Run, ...] = ()


def advance(known: Sequence | None, number: int, transmitted: datetime) -> tuple[Sequence, Step]:
    if known is None:
        return Sequence(number, transmitted), Step.NEXT
    ahead = (number - known.last) % LAST_MESSAGE_NUMBER
    wrapped = number < known.last
    if 0 < ahead <= (NEAR if wrapped else LAST_MESSAGE_NUMBER // 2):
        span = min(known.span + ahead, LAST_MESSAGE_NUMBER)
        missing = (*known.missing, *_between(known.last, number))[-RUNS_KEPT:]
        step = Step.GAP if ahead > 1 else Step.WRAPPED if wrapped else Step.NEXT
        return Sequence(number, transmitted, span, missing, known.asked), step

    is_newer = transmitted > known.transmitted
    was_followed = -ahead % LAST_MESSAGE_NUMBER < known.span
    if not is_newer and (filled := without(known, number)) != known:
        return filled, Step.LATE
    if not is_newer and not was_followed:
        return known, Step.LATE
    # A transmit time has no seconds, so a counter may restart within one of its minutes.
    from_the_start = number == 1 and transmitted >= known.transmitted
    if ahead and (from_the_start or (is_newer and (number < known.last / 2 or not was_followed))):
        missing = _between(0, number) if number <= NEAR else ()
        return Sequence(number, transmitted, number if missing else 1, missing), Step.RESTARTED
    filled = without(known, number)
    return filled, Step.REPEAT if filled == known else Step.LATE


def without(known: Sequence, number: int) -> Sequence:
    """With that number no longer missing."""
    if not (known.missing or known.asked):
        return known
    return replace(known, missing=_less(known.missing, number), asked=_less(known.asked, number))


def _between(before: int, after: int) -> tuple[Run, ...]:
    if after > before:
        runs = [(before + 1, after - 1)]
    else:
        runs = [(before + 1, LAST_MESSAGE_NUMBER), (1, after - 1)]
    return tuple((first, last) for first, last in runs if first <= last)


def _less(runs: tuple[Run, ...], number: int) -> tuple[Run, ...]:
    parts = (
        part
        for first, last in runs
        for part in ((first, min(last, number - 1)), (max(first, number + 1), last))
    )
    return tuple((first, last) for first, last in parts if first <= last)[-RUNS_KEPT:]
