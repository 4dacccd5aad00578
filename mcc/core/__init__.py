"""SIT text in, decisions and numbered SIT text out. No I/O and no clock."""

from mcc.core.engine import Core
from mcc.core.outcome import Alarm, Decision, Outcome, Outgoing, Purpose
from mcc.core.state import SITES, Draft, MemoryState, Shelf, State

__all__ = [
    "SITES",
    "Alarm",
    "Core",
    "Decision",
    "Draft",
    "MemoryState",
    "Outcome",
    "Outgoing",
    "Purpose",
    "Shelf",
    "State",
]
