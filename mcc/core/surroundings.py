"""What the rules may ask of the state while they judge one alert."""

from datetime import datetime

from mcc.beacon import Beacon
from mcc.core import register
from mcc.core.qms.standing import SUPPRESSIONS
from mcc.core.state import ALL, COUNTERS, INSTRUCTIONS
from mcc.core.system import SpaceView
from mcc.core.turn import Turn
from mcc.distribution.instructions import Instructions

_NO_INSTRUCTIONS = Instructions()


class TurnSurroundings:
    def __init__(self, turn: Turn) -> None:
        self._state = turn.state
        self.now: datetime = turn.now
        self.space = SpaceView(turn.centre.settings, turn.state)
        self.instructions = turn.state.get(INSTRUCTIONS, ALL) or _NO_INSTRUCTIONS
        self.next_reference = (turn.state.get(COUNTERS, "sites") or 0) + 1

    def is_registered(self, beacon: Beacon) -> bool:
        return bool(register.registration_lines(self._state, beacon))

    def why_positions_are_suppressed(self, lut: str, satellite: int | None) -> str | None:
        suppressions = self._state.get(SUPPRESSIONS, ALL)
        found = suppressions.covering(lut, satellite) if suppressions else None
        return found.reason if found else None
