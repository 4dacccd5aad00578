"""Every MCC in one process, on virtual time."""

from mcc.simulator.world.engine import World
from mcc.simulator.world.links import Links
from mcc.simulator.world.records import Delivery, Hop, Log, Passage

__all__ = ["Delivery", "Hop", "Links", "Log", "Passage", "World"]
