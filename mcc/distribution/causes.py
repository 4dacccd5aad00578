"""Why a solution was or was not passed on, as a code that programs can rely on."""

from enum import StrEnum


class Cause(StrEnum):
    """The values are stored, and given in JSON: add to them, and change none."""

    CORRUPT = "corrupt"
    OUT_OF_RANGE = "out_of_range"
    SELF_TEST = "self_test"
    WRONG_SYNC = "wrong_sync"
    OLD = "old"
    OPERATOR = "operator"
    SGB_OFF = "sgb_off"
    ELT_DT_OFF = "elt_dt_off"
    INVALID = "invalid"
    REFERENCE_BEACON = "reference_beacon"
    TEST_BEACON = "test_beacon"
    PREVIOUS_ACTIVATION = "previous_activation"
    CANCELLED = "cancelled"

    REDUNDANT = "redundant"
    CONFIRMED = "confirmed"
    """Transmission stops at confirmation."""
    HELD = "held"
    """It is an ELT(DT)'s best position so far, and waits for the next update."""
    HELD_ONE_SENT = "held_one_sent"
    """An ELT(DT)'s update fell due, and went with a better position that was held."""

    NEWS = "news"
    NEW_REGION = "new_region"
    """It is redundant, but for an authority that has not had it."""
    FORCED = "forced"
