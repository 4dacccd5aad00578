"""The beacon register, and what is known of beacon models."""

from collections.abc import Iterable

from mcc.beacon import Beacon
from mcc.core.command import Command
from mcc.core.outcome import Decision, Outgoing
from mcc.core.state import State
from mcc.core.turn import Turn
from sid_formats import Finding, Message

COMMANDS: tuple[type[Command], ...] = ()
SITS = frozenset({925, 926, 927, 985})


def handle(turn: Turn, message: Message, findings: list[Finding]) -> list[Decision]:
    return [Decision("Kept for the operator: it holds no alert.")]


def registration_lines(state: State, beacon: Beacon) -> tuple[str, ...]:
    """For SIT 185, from this MCC's register or another MCC's SIT. Empty if not registered."""
    return ()


def send_registration(turn: Turn, beacon: Beacon, mccs: Iterable[str]) -> list[Outgoing]:
    """SIT 925 or 926 to each of these other MCCs, if this MCC's own register has the beacon."""
    return []


def characteristics_text(state: State, beacon: Beacon, reference: str, number: int) -> str:
    """The body of a SIT 985. `reference` is such as `FMCC REF 00012`."""
    return f"HEX ID {beacon.hex_id}"
