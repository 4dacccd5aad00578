"""An alert that cannot be delivered goes to the national RCC (A.001 2.2)."""

import re
from typing import Literal

from pydantic import Field

from mcc.core.accounting.retransmission import Destination, Number
from mcc.core.alerts.sending_again import Restater
from mcc.core.alerts.solutions import Solution
from mcc.core.commands.base import Command
from mcc.core.outcome import Decision, Outgoing, Purpose
from mcc.core.state import Sent, Shelf
from mcc.core.turn import Turn
from mcc.distribution.addressing.authorities import SECURITY_AUTHORITY
from mcc.messages.sit_numbers import RESCUE_CENTRE_SIT, SUBJECTS
from mcc.values import replace

DAEMON = "daemon"
"""Stands as `by` in the daemon's own command."""

OVERDUE_UP_TO = Shelf("overdue_up_to", int)
"""By destination, the place in the outbox up to which the daemon has reported."""

_DISTRESS = re.compile(r"\s*1\.\s+DISTRESS\b")
_NUMBER = re.compile(r"(?<=MSG NO )\d{5}")
_ENDING = re.compile(r"(?:(?<=REMARKS)  NIL)?\nEND OF MESSAGE")


class Undelivered(Command):
    """Pass alerts that wait for a destination to the national RCC. They stay in their queue too.

    The daemon does this by itself after delivery.deadline_seconds.
    """

    command: Literal["undelivered"] = "undelivered"
    to: Destination
    """The destination that they wait for."""
    numbers: tuple[Number, ...]
    """Their message numbers."""
    up_to: int | None = Field(default=None, ge=0, lt=2**63)
    """The daemon's own mark, so that it reports each alert once. Ignored from anyone else."""

    def apply(self, turn: Turn) -> list[Decision]:
        # A mark that is too high would switch the deadline off for this destination.
        if self.up_to is not None and self.by == DAEMON:
            turn.state.put(OVERDUE_UP_TO, self.to, self.up_to)
        rcc, restater = turn.router.national_rcc, Restater(turn)
        copies = []
        # A ship security alert never goes to a rescue centre (3.2.6).
        if self.to != rcc and not self.to.startswith(SECURITY_AUTHORITY):
            for number in self.numbers:
                sent = turn.sent_earlier(self.to, number)
                if sent and (copy := _for_rcc(turn, restater, sent, rcc)):
                    copies += [_with_remark(copy[0], self.to), *copy[1:]]
        listed = ", ".join(f"{number:05}" for number in self.numbers)
        reason = (
            f"Alerts for {self.to} are undelivered: numbers {listed}. "
            f"{sum(each.sit == RESCUE_CENTRE_SIT for each in copies)} of them went to {rcc}."
        )
        turn.alarm("undelivered", reason)
        return [Decision(reason, tuple(copies))]


def _for_rcc(turn: Turn, restater: Restater, sent: Sent, rcc: str) -> tuple[Outgoing, ...]:
    message = turn.centre.formats.parse(sent.text)
    if message.sit in SUBJECTS:
        owed = restater.owed(Solution(message, 0))
        if not owed.case.kind.goes_by_position:
            return ()
        return restater.send(owed, [turn.router.way_to_national_rcc()])
    if not _DISTRESS.match(message.text or ""):
        return ()
    text = _NUMBER.sub(f"{turn.next_number(rcc):05}", message.text or "", count=1)
    copy = turn.send(rcc, RESCUE_CENTRE_SIT, Purpose.ALERT, text=text)
    return (replace(copy, geojson=sent.geojson),)


def _with_remark(copy: Outgoing, meant_for: str) -> Outgoing:
    remark = f"\n    THIS ALERT COULD NOT BE DELIVERED TO {meant_for}. PLEASE PASS IT ON"
    return replace(copy, text=_ENDING.sub(f"{remark}\nEND OF MESSAGE", copy.text, count=1))


COMMANDS: tuple[type[Command], ...] = (Undelivered,)
