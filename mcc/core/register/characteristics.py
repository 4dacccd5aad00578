"""What is known of each beacon model: SIT 927 in, and the body of SIT 985 out (A.001 3.2.12)."""

from collections.abc import Sequence

from mcc.beacon import Beacon
from mcc.beacon.hex_id import SGB_DIGITS
from mcc.core.outcome import Decision, Outgoing
from mcc.core.register.entries import quotable_lines
from mcc.core.register.relaying import TAC_DATA_SIT, send_towards
from mcc.core.register.tac_numbers import tacs_in
from mcc.core.state import Shelf, State
from mcc.core.system.passing_on import onward_mccs
from mcc.core.turn import Turn
from mcc.values import value
from sid_formats import Message, Verbatim


@value
class TacData:
    lines: tuple[str, ...]
    origin: str
    shared: bool = False
    """The text covers other TACs as well."""


TACS = Shelf("tacs", TacData)


def characteristics_text(state: State, beacon: Beacon, reference: str, number: int) -> str:
    """The body of a SIT 985. `reference` is such as `FMCC REF 00012`."""
    hex_id, tac = beacon.hex_id, beacon.identity.tac if beacon.valid else None
    data = None if tac is None else state.get(TACS, str(tac))
    if tac is None:
        body = ["4.  THE TAC CANNOT BE READ FROM THE BEACON MESSAGE"]
    elif data is None:
        body = [f"4.  NO CHARACTERISTICS ARE HELD FOR TAC {tac}"]
    else:
        body = [
            f"4.  CHARACTERISTICS FOR TAC {tac}, FROM {data.origin}",
            *(["    THIS TEXT COVERS OTHER TACS AS WELL"] if data.shared else []),
            *(f"    {line}" for line in data.lines),
        ]
    spaced = f"{hex_id[:12]} {hex_id[12:]}" if len(hex_id) == SGB_DIGITS else hex_id
    heading = ["1.  BEACON CHARACTERISTICS", f"2.  MSG NO {number:05}  {reference}"]
    return "\n".join((*heading, f"3.  HEX ID {spaced}", *body, "END OF MESSAGE"))


def enter(turn: Turn, tacs: Sequence[int], text: str, origin: str) -> None:
    data = TacData(quotable_lines(text), origin, shared=len(tacs) > 1)
    for tac in tacs:
        turn.state.put(TACS, str(tac), data)


def note(turn: Turn, message: Message) -> list[int]:
    """Stores what a SIT 927 says, and returns its TACs."""
    tacs = tacs_in(message.text or "")
    enter(turn, tacs, message.text or "", turn.sending_mcc(message) or message.header["sender"])
    return tacs


def receive(turn: Turn, message: Message) -> Decision:
    """A SIT 927 that is addressed to this MCC. Others may understand what this MCC cannot."""
    sender = turn.sending_mcc(message)
    sent = distribute(turn, Verbatim(message.text or ""), sender) if sender else ()
    if tacs := note(turn, message):
        return Decision(f"Data stored for TAC {named(tacs)} (A.001 3.2.12).", sent)
    problem = "no TAC number was found in it"
    origin = sender or message.header["sender"]
    turn.alarm("tac_data", f"SIT 927 from {origin}: {problem}. Enter its data with enter-tac.")
    return Decision(f"Kept for the operator: {problem}.", sent)


def distribute(turn: Turn, text: str, sender: str | None) -> tuple[Outgoing, ...]:
    """As system information (A.001 Table 4-2). `sender` is None at the originator."""
    return tuple(
        send_towards(turn, mcc, TAC_DATA_SIT, text)
        for mcc in onward_mccs(turn, sender)
        if turn.next_hop(mcc) not in (turn.centre.name, sender)
    )


def named(tacs: Sequence[int]) -> str:
    listed = ", ".join(map(str, tacs[:8]))
    return f"{listed} and {len(tacs) - 8} more" if len(tacs) > 8 else listed
