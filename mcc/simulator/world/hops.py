"""What can be seen of the network: each message that an MCC handles, and each that leaves it."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple, Protocol

from mcc.core import Alarm, Decision, Outgoing

TIMER = "timer"
OPERATOR = "operator"


class Passage(NamedTuple):
    sender: str
    to: str
    sit: int | None


@dataclass(frozen=True, slots=True)
class Hop:
    """One MCC handling one message, command or timer."""

    time: datetime
    trail: tuple[Passage, ...]
    """Every link from the injected message to here."""
    text: str
    is_repeat: bool
    cause: object
    """What was given with the injected message. After a timer, the ID of its beacon."""
    decisions: tuple[Decision, ...]
    alarms: tuple[Alarm, ...] = ()
    failure: str | None = None
    """Why the MCC refused the message, or how its core crashed."""
    cut_off: bool = False
    """Its messages were not carried, because their cause had already led to too many."""
    earlier_texts: tuple[str, ...] = ()
    """What crossed each link of the trail before the last. It need not be the same solution."""

    @property
    def sender(self) -> str:
        return self.trail[-1].sender

    @property
    def mcc(self) -> str:
        return self.trail[-1].to

    @property
    def sit(self) -> int | None:
        return self.trail[-1].sit

    @property
    def sent(self) -> list[Outgoing]:
        return [each for decision in self.decisions for each in decision.sent]


@dataclass(frozen=True, slots=True)
class Delivery:
    """A message that arrived anywhere but at an MCC: at a SPOC, say, or the repository."""

    time: datetime
    trail: tuple[Passage, ...]
    text: str
    is_repeat: bool
    cause: object

    @property
    def to(self) -> str:
        return self.trail[-1].to

    @property
    def sit(self) -> int | None:
        return self.trail[-1].sit


class Observer(Protocol):
    def departed(self, cause: object) -> None:
        """A copy of a message is on its way. It will be seen once, as a hop or a delivery."""

    def handled(self, hop: Hop) -> None: ...

    def delivered(self, delivery: Delivery) -> None: ...


@dataclass(slots=True)
class Log:
    """The observer that keeps everything."""

    hops: list[Hop] = field(default_factory=list)
    deliveries: list[Delivery] = field(default_factory=list)

    def departed(self, cause: object) -> None:
        pass

    def handled(self, hop: Hop) -> None:
        self.hops.append(hop)

    def delivered(self, delivery: Delivery) -> None:
        self.deliveries.append(delivery)
