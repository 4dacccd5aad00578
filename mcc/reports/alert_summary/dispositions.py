"""The codes of A.006 Annex C note 5, each with a comment of up to eight characters.

This MCC merges no solutions, so PM and SM never arise.
"""

from mcc.core.outcome import Purpose
from mcc.distribution.causes import Cause
from mcc.store.decisions import Output, Verdict
from mcc.store.shelf_queries import WITHDRAWN

_CAUSES: dict[str | None, tuple[str, str]] = {
    Cause.OPERATOR: ("SN", "OPERATOR"),
    Cause.SGB_OFF: ("SN", "TYPE OFF"),
    Cause.ELT_DT_OFF: ("SN", "TYPE OFF"),
    Cause.CONFIRMED: ("SN", "CONFIRMD"),
    Cause.HELD: ("SO", "HELD"),
    Cause.OUT_OF_RANGE: ("SO", "RANGE"),
    Cause.SELF_TEST: ("SO", "SELFTEST"),
    Cause.WRONG_SYNC: ("SO", "SYNC"),
    Cause.OLD: ("SO", "OLD"),
    Cause.INVALID: ("SO", "INVALID"),
    Cause.REFERENCE_BEACON: ("SO", "REF BCN"),
    Cause.TEST_BEACON: ("SO", "TEST BCN"),
}
_NO_ACTION = ("Aw0", "Ct0")
_PURPOSES: dict[str, str] = {Purpose.QMS: "QMS", Purpose.RLS: "RLS", Purpose.REPOSITORY: "LADR"}


def of_output(output: Output, *, located: bool) -> tuple[str, str | None]:
    code = "PR" if output.purpose == Purpose.NOCR else "PP" if located else "PV"
    if output.delivered_at is None:
        return code, "WITHDRWN" if output.link == WITHDRAWN else "WAITING"
    return code, _PURPOSES.get(output.purpose)


def of_suppressed(verdict: Verdict, *, located: bool) -> tuple[str, str | None]:
    if verdict.action is not None and verdict.action not in _NO_ACTION:
        return "SO", "NO DEST"  # It was news, and nobody was to be told.
    if verdict.cause in _CAUSES:
        return _CAUSES[verdict.cause]
    if verdict.action is None:
        return "SO", "FILTERED"
    return "SR" if located else "SV", None
