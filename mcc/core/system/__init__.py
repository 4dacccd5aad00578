"""System information and narratives."""

from datetime import datetime

from mcc.core.command import Command
from mcc.core.outcome import Decision
from mcc.core.state import State
from mcc.core.turn import Turn
from mcc.distribution.geometry import Position
from mcc.settings import Settings
from sid_formats import Finding, Message

COMMANDS: tuple[type[Command], ...] = ()


def handle(turn: Turn, message: Message, findings: list[Finding]) -> list[Decision]:
    """Any SIT that is not an alert, an interferer, or about the register."""
    turn.alarm("unhandled", f"SIT {message.sit} waits for the operator.")
    return [Decision("Kept for the operator: it holds no alert.")]


class SpaceView:
    """What the state holds on the satellites. One is made for each alert message."""

    def __init__(self, settings: Settings, state: State) -> None: ...

    def position_km(self, satellite: int, when: datetime) -> tuple[float, float, float] | None:
        """Earth-fixed. None unless the orbit data is fresh enough to rule a position out."""
        return None

    def next_pass(self, position: Position, after: datetime) -> tuple[datetime, int] | None:
        """When a LEOSAR satellite next rises there, and which."""
        return None

    def passes(self, position: Position, start: datetime, end: datetime) -> int:
        """How many LEOSAR passes there are known to have been."""
        return 0

    def manoeuvred(self, spacecraft: int, when: datetime) -> bool:
        """Whether a Doppler position may be over 10 km out after a manoeuvre (A.001 3.6.5 c)."""
        return False

    def sarp_uncalibrated(self, spacecraft: int, when: datetime) -> bool:
        """Whether the SARP was reactivated and still awaited time calibration (3.6.6 c)."""
        return False
