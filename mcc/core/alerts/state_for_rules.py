"""What the rules may ask of the state while they judge one alert."""

from datetime import datetime

from mcc.beacon import Beacon
from mcc.core import register
from mcc.core.alerts.solutions import Solution
from mcc.core.qms.standing import SUPPRESSIONS
from mcc.core.state import ALL, COUNTERS, INSTRUCTIONS, SITES, TEST_MESSAGES
from mcc.core.system import SpaceView
from mcc.core.turn import Turn
from mcc.distribution.alert import Alert, Received
from mcc.distribution.instructions import Instructions
from mcc.distribution.screening.identity import under_its_valid_id
from mcc.distribution.site import RememberedTest, Site

_NO_INSTRUCTIONS = Instructions()


class TurnSurroundings:
    def __init__(self, turn: Turn) -> None:
        self._turn = turn
        self._state = turn.state
        self.now: datetime = turn.now
        self.router = turn.router
        self.space = SpaceView(turn.centre.settings, turn.state)
        self.instructions = turn.state.get(INSTRUCTIONS, ALL) or _NO_INSTRUCTIONS
        self.next_reference = (turn.state.get(COUNTERS, "sites") or 0) + 1

    @property
    def lately_released(self) -> list[str]:
        return self._turn.backups.lately_released(self.now)

    def site(self, key: str) -> Site | None:
        return self._state.get(SITES, key)

    def test_message(self, key: str) -> RememberedTest | None:
        return self._state.get(TEST_MESSAGES, key)

    def read(self, solution: Received) -> Alert:
        alert = Solution.of(solution).read(self._turn)
        return under_its_valid_id(alert, self, self._turn.centre.settings.rules)

    def is_registered(self, beacon: Beacon) -> bool:
        return bool(register.registration_lines(self._state, beacon))

    def why_positions_are_suppressed(self, lut: str, satellite: int | None) -> str | None:
        suppressions = self._state.get(SUPPRESSIONS, ALL)
        found = suppressions.covering(lut, satellite) if suppressions else None
        return found.reason if found else None
