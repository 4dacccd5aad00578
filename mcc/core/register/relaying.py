"""Sends SIT 925, 926, 927 or 985 towards an MCC, in a form that it can take."""

from mcc.core.outcome import Outgoing, Purpose
from mcc.core.register.beacon_ids import short_id
from mcc.core.turn import Turn

NARRATIVE_SIT = 915
FGB_SIT = 925
SGB_SIT = 926
TAC_DATA_SIT = 927
CHARACTERISTICS_SIT = 985


def send_towards(turn: Turn, mcc: str, sit: int, text: str, hex_id: str | None = None) -> Outgoing:
    """An MCC that knows only FGBs gets the 15-digit ID (A.001 3.1.4 b), or a SIT 915 (3.7.6)."""
    purpose = Purpose.SYSTEM if sit == TAC_DATA_SIT else Purpose.NARRATIVE
    if any("sgb" in turn.centre.destination(each).lacks for each in (mcc, turn.next_hop(mcc))):
        sit, hex_id = (FGB_SIT, short_id(hex_id)) if hex_id else (NARRATIVE_SIT, None)
    return turn.send_towards(mcc, sit, purpose, text, {"hex_id": hex_id} if hex_id else None)
