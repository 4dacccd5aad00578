"""One solution of a message, as it came."""

from mcc.core.outcome import Decision
from mcc.core.state import Shelf
from mcc.core.turn import Turn
from mcc.distribution.alert import Alert, Received
from mcc.distribution.causes import Cause
from mcc.messages.reading import Fields
from mcc.values import value
from sid_formats import Finding, Message


@value
class Solution:
    message: Message
    index: int
    warnings: tuple[str, ...] = ()

    @property
    def fields(self) -> Fields:
        return self.message.solutions[self.index]

    @property
    def spacecraft(self) -> dict[str, str]:
        """The part of the header that goes on with it."""
        return spacecraft_of(self.message.header.get("spacecraft"))

    def read(self, turn: Turn) -> Alert:
        sending_mcc = turn.sending_mcc(self.message)
        return turn.centre.reader.read(self.message, self.fields, turn.now, sending_mcc)

    @classmethod
    def of(cls, received: Received) -> "Solution":
        header = {"sender": received.sender, "spacecraft": received.spacecraft or ""}
        return cls(Message(received.sit, header, (received.fields,)), 0)


def spacecraft_of(number: str | None) -> dict[str, str]:
    return {"spacecraft": number} if number else {}


KEPT_SOLUTIONS = Shelf("kept_solutions", Received)
"""Those that may have to be sent later."""


def usable_solutions(
    message: Message, findings: list[Finding]
) -> tuple[list[Solution], list[Decision]]:
    """Those that pass A.001 Table 4-5, and a decision on each that does not."""
    usable, suppressed = [], []
    for index in range(len(message.solutions)):
        own = [finding for finding in findings if finding.solution in (None, index)]
        if impossible := [str(finding) for finding in own if finding.suppress]:
            reason = f"Suppressed by A.001 Table 4-5: {' '.join(impossible)}"
            suppressed.append(Decision(reason, solution=index, cause=Cause.OUT_OF_RANGE))
        else:
            usable.append(Solution(message, index, tuple(map(str, own))))
    return usable, suppressed
