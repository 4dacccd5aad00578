"""Messages for the one MCC in MF 5: narratives, spacecraft commands and telemetry (A.001 3.5)."""

import re
from itertools import pairwise

from mcc.core.outcome import Decision, Outgoing, Purpose
from mcc.core.system import passing_on, repeats, wording
from mcc.core.turn import Turn
from sid_formats import Message

NARRATIVE, RCC_ALERT = 915, 185
SITS = frozenset({NARRATIVE, 416, 425, 435, 445, 515, 525, 535, 545})

_TITLE = re.compile(
    r"(?:\b1\. *|^(?: *+/)? *+)(?:DISTRESS(?:\s+TRACKING)?|SHIP\s+SECURITY)\s+COSPAS[ -]SARSAT\b",
    re.I | re.M,
)
_SHIP_SECURITY = re.compile(r"SHIP\s+SECURITY", re.I)
_LAST_LINE = re.compile(r"END OF MESSAGE", re.I)


def handle(turn: Turn, message: Message) -> Decision:
    # The same words under a new number were sent again on purpose, perhaps for a lost alert.
    mark = repeats.fingerprint(*message.header.values(), repeats.content(message))
    if repeats.seen(turn, message.sit, mark):
        return Decision(f"A second copy of {wording.origin(turn, message)}.")
    repeats.remember(turn, message.sit, mark, turn.now)

    is_narrative = message.sit == NARRATIVE
    warnings = () if is_narrative else (f"The body of a SIT {message.sit} is not read.",)
    try:
        sent = passing_on.to_addressee(
            turn, message, Purpose.NARRATIVE if is_narrative else Purpose.SYSTEM
        )
    except passing_on.NoWayOnError as error:
        kind, reason = "undeliverable", f"Kept for the operator: {error}."
    else:
        if sent:
            reason = f"Passed on towards {message.header['destination']} by A.001 Table 4-1."
            return Decision(reason, (sent,), warnings=warnings)
        kind, reason = "narrative", "Kept for the operator: it is for this MCC."
    alerts: tuple[Outgoing, ...] = ()
    if is_narrative:
        alerts, remark = _to_national_rcc(turn, message.text or "")
        reason += remark
    turn.alarm(kind, f"{wording.origin(turn, message)}. {reason} {wording.excerpt(message)}")
    return Decision(reason, alerts, warnings=warnings)


def _to_national_rcc(turn: Turn, text: str) -> tuple[tuple[Outgoing, ...], str]:
    """The distress alerts in SIT 185 form (3.7.5). A ship security alert never goes (3.2.6)."""
    rcc = turn.router.national_rcc
    sent, remark = [], ""
    for start, stop in pairwise([*(title.start() for title in _TITLE.finditer(text)), len(text)]):
        last = _LAST_LINE.search(text, start, stop)
        alert = text[start : last.end() if last else stop].lstrip("/ ")
        if _SHIP_SECURITY.search(alert):
            remark = " It holds a SHIP SECURITY alert, which the operator must pass on."
        else:
            sent.append(turn.send(rcc, RCC_ALERT, Purpose.ALERT, text=alert))
    if sent:
        remark += f" Its DISTRESS alert went to {rcc} (A.001 3.7.5)."
    return tuple(sent), remark
