"""Every MCC in one process, on virtual time."""

from mcc.simulator.world.event_queue import World
from mcc.simulator.world.hops import Delivery, Hop, Log, Passage
from mcc.simulator.world.links import Links

__all__ = ["Delivery", "Hop", "Links", "Log", "Passage", "World"]
