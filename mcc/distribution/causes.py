"""Why a solution was not passed on, for the causes that reports tell apart."""

from enum import StrEnum


class Cause(StrEnum):
    """The words with which the decision's reason opens.

    The archive has the cause only in these words, so they are a stored format. What follows them
    may be reworded freely.
    """

    OUT_OF_RANGE = "Suppressed by A.001 Table 4-5"
    SELF_TEST = "Filtered: a self-test burst"
    WRONG_SYNC = "Filtered: the frame sync is wrong"
    OLD = "Filtered: detected over"
    OPERATOR = "Filtered: the operator has suppressed"
    SGB_OFF = "Filtered: second-generation beacons are switched off"
    ELT_DT_OFF = "Filtered: first-generation ELT(DT)s are switched off"
    INVALID = "Filtered: an invalid beacon message"
    REFERENCE_BEACON = "Filtered: an orbitography or reference beacon"
    TEST_BEACON = "Filtered: a test-coded beacon"
    CONFIRMED = "Not sent: transmission stops at confirmation"
    HELD = "Held: the best position so far"
    BETTER_ONE_HELD = "A better position, held since"
    """That position's time follows, as HH:MM:SS."""


def cause_in(reason: str) -> Cause | None:
    return next((cause for cause in Cause if reason.startswith(cause)), None)
