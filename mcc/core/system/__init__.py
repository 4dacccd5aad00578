"""System information and narratives (A.001 3.5, 3.6, 4.1.6)."""

from mcc.core.system.commands import COMMANDS
from mcc.core.system.handling import handle
from mcc.core.system.view import SpaceView

__all__ = ["COMMANDS", "SpaceView", "handle"]
