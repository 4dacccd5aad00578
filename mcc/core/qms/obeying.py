"""An MCC follows its nodal MCC's notice of location accuracy (A.003 2.5.4.2, 2.5.4.3, 2.5.5.2)."""

from mcc.core.outcome import Decision
from mcc.core.qms import accuracy_notices, lut_names, lut_suppression
from mcc.core.turn import Turn
from sid_formats import Message


def act_on(turn: Turn, message: Message) -> Decision | None:
    """What was done about a SIT 605, or None if it asks nothing of this MCC."""
    centre, text = turn.centre, message.text or ""
    nodals = {centre.network.mccs[centre.name].nodal, turn.router.nodal_of(centre.name)}
    sender = centre.network.mcc_with_id(message.header["sender"])
    if not (sender and sender.name in nodals and accuracy_notices.is_about_accuracy(text)):
        return None
    try:
        # The nodal MCC also relays every other MCC's notices, in its own envelope.
        if accuracy_notices.author(text) not in (None, *nodals):
            return None
        order = accuracy_notices.read(text, centre.settings)
    except accuracy_notices.UnreadableError as error:
        return Decision(_ask_operator(turn, f"The QMS notice's {error} cannot be read"))

    owners = {lut: lut_names.associated_mcc(centre, lut) for lut, _ in order.sources}
    # A nodal MCC's operator has sent it, and it says that the nodal MCC does the same.
    is_ours = sender.name == centre.name
    if not is_ours and (unknown := [lut for lut, mcc in owners.items() if mcc is None]):
        _ask_operator(turn, f"The QMS notice names LUT {', '.join(unknown)}, of no known MCC")
    sources = [each for each in order.sources if is_ours or owners[each[0]] == centre.name]
    if not sources:
        return None

    section = "2.5.5.2" if sources[0][1] is None else "2.5.4.2" if order.suppress else "2.5.4.3"
    for lut, satellite in sources:
        if order.suppress:
            why = f"{sender.name} has declared its location accuracy Red (A.003 {section})"
            lut_suppression.suppress(turn, lut, satellite, why)
        else:
            lut_suppression.resume(turn, lut, satellite)
    named = ", ".join(lut_names.described(*each) for each in sources)
    verb = "suppresses" if order.suppress else "resumes"
    reason = f"{sender.name}'s QMS notice {verb} the positions of {named} (A.003 {section})."
    turn.alarm("qms", reason)
    return Decision(reason, lut_suppression.tell_nodal_mcc(turn, sources))


def _ask_operator(turn: Turn, problem: str) -> str:
    request = f"{problem}: for a LUT of this MCC, use suppress-positions or resume-positions."
    turn.alarm("notice", request)
    return request
