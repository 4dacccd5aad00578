"""The codes of A.006 Annex C note 5, each with a comment of up to eight characters.

This MCC merges no solutions, so PM and SM never arise.
"""

from mcc.core.outcome import Purpose
from mcc.store.journal import Output, Verdict
from mcc.store.views import WITHDRAWN

HELD = "Held:"
"""How the reason for a held solution begins."""

# The archive has the cause only in words. The first that matches counts.
_CAUSES = (
    ("the operator has suppressed", "SN", "OPERATOR"),
    ("are switched off", "SN", "TYPE OFF"),
    ("transmission stops at confirmation", "SN", "CONFIRMD"),
    (HELD, "SO", "HELD"),
    ("Table 4-5", "SO", "RANGE"),
    ("self-test burst", "SO", "SELFTEST"),
    ("frame sync", "SO", "SYNC"),
    ("Filtered: detected over", "SO", "OLD"),
    ("Filtered: an invalid beacon message", "SO", "INVALID"),
    ("Filtered: an orbitography", "SO", "REF BCN"),
    ("Filtered: a test-coded", "SO", "TEST BCN"),
)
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
    for words, code, comment in _CAUSES:
        if words in verdict.reason:
            return code, comment
    if verdict.action is None:
        return "SO", "FILTERED"
    return "SR" if located else "SV", None
