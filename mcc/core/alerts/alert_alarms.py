"""What the operator is told about an alert."""

from mcc.core.turn import Turn
from mcc.distribution.addressing.addressed import Addressed
from mcc.distribution.addressing.record import Obstacle
from mcc.distribution.owed import Owed


def raise_alarms(turn: Turn, addressed: Addressed) -> None:
    """For those whom it could not reach, or reached by a way of its own."""
    hex_id = addressed.site.hex_id
    for each in addressed.record:
        if each.cause is Obstacle.UNREACHABLE and not each.is_sent:
            turn.alarm("undeliverable", f"No way to {each.authority} for {hex_id}.")
    for dispute in addressed.kept:
        went = "went" if addressed.is_sent_to(dispute.authority) else "could NOT go"
        turn.alarm(
            "misrouted",
            f"{dispute.sender} sent an alert for {hex_id}, which this MCC takes to be for "
            f"{dispute.in_place_of} and could only send back. It {went} to {dispute.authority}. "
            f"Telephone {dispute.sender}, and agree who acts on it.",
        )


def raise_doubts(turn: Turn, owed: Owed, addressed: Addressed) -> None:
    hex_id, dissent = owed.site.hex_id, owed.matched.dissent
    if owed.outside_footprint:
        turn.alarm("footprint", f"A position of {hex_id} is outside the satellite footprint.")
    if dissent and dissent.doubt:
        text = f"The confirmed position of {hex_id} may have been wrong: {dissent.doubt}."
        turn.alarm("reference_position", text)
    is_first = owed.is_unexplained and not owed.case.site.addressed
    if is_first and not any(each.is_sent for each in addressed.alerts()):
        what = f"{owed.alert.sending_mcc} sent an alert for {hex_id}"
        turn.alarm("misrouted", f"{what}, which this MCC could only send back.")


def raise_nobody_told(turn: Turn, addressed: Addressed, stopped_by: str) -> None:
    told = [each.to for each in addressed.deliveries]
    action = f"It went to {told[0]}." if told else "Pass it on by telephone."
    text = f"The alert for {addressed.site.hex_id} was passed to nobody ({stopped_by}). {action}"
    turn.alarm("nobody_told", text)
