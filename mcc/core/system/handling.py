"""Sorts a message that holds no solution by whom it is for."""

from mcc.core.outcome import Decision
from mcc.core.system import addressed, broadcasts, wording
from mcc.core.turn import Turn
from mcc.values import replace
from sid_formats import Finding, Message


def handle(turn: Turn, message: Message, findings: list[Finding]) -> list[Decision]:
    """Any SIT that is not an alert, an interferer, or about the register."""
    if message.sit in broadcasts.SITS:
        decision = broadcasts.handle(turn, message)
    elif message.sit in addressed.SITS:
        decision = addressed.handle(turn, message)
    else:
        is_alert = message.sit == addressed.RCC_ALERT
        why = (
            "it is an alert in the form for an RCC" if is_alert else "this MCC does not process it"
        )
        origin = wording.origin(turn, message)
        turn.alarm(
            "unhandled", f"{origin} waits for the operator: {why}. {wording.excerpt(message)}"
        )
        decision = Decision(f"Kept for the operator: {why}.")
    return [replace(decision, warnings=(*map(str, findings), *decision.warnings))]
