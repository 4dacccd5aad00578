"""System information and narratives (A.001 3.5, 3.6, 4.1.6)."""

from mcc.core.outcome import Decision
from mcc.core.system import broadcasts, narratives, wording
from mcc.core.system.commands import COMMANDS
from mcc.core.system.space_view import SpaceView
from mcc.core.turn import Turn
from mcc.values import replace
from sid_formats import Finding, Message

__all__ = ["COMMANDS", "SpaceView", "handle"]


def handle(turn: Turn, message: Message, findings: list[Finding]) -> list[Decision]:
    """Any SIT that is not an alert, an interferer, or about the register."""
    if message.sit in broadcasts.SITS:
        decision = broadcasts.handle(turn, message)
    elif message.sit in narratives.SITS:
        decision = narratives.handle(turn, message)
    else:
        is_alert = message.sit == narratives.RCC_ALERT
        why = (
            "it is an alert in the form for an RCC" if is_alert else "this MCC does not process it"
        )
        origin = wording.origin(turn, message)
        turn.alarm(
            "unhandled", f"{origin} waits for the operator: {why}. {wording.excerpt(message)}"
        )
        decision = Decision(f"Kept for the operator: {why}.")
    return [replace(decision, warnings=(*map(str, findings), *decision.warnings))]
