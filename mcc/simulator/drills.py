"""For programs that import this name from here. The drills are in `mcc.drills`."""

from mcc.drills import DRILLS

__all__ = ["DRILLS"]
