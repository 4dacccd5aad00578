"""What the state machine makes of an alert."""

from dataclasses import dataclass, field
from enum import Enum, auto

from mcc.distribution.geometry import Position


class News(Enum):
    """What the alert tells a rescue centre."""

    UNLOCATED = auto()
    LOCATED = auto()
    UPDATE = auto()
    UNRESOLVED_MATCH = auto()
    CONFLICT = auto()
    CONFIRMATION = auto()


@dataclass(frozen=True, slots=True)
class Judgement:
    action: int
    """The subscript of Aw or Ct. Nothing is sent for 0."""
    reason: str
    news: News | None = None
    confirmed: Position | None = None
    """The confirmed position, where this alert sets or moves it."""
    confirming: tuple[Position, ...] = ()
    """The alert's own positions that agree with the confirmed position."""
    flags: dict[str, int] = field(default_factory=dict)
    distances_km: dict[str, float] = field(default_factory=dict)

    @property
    def resolved(self) -> tuple[Position, ...]:
        """R. Matching positions may lie on two sides of a boundary, and either may be right."""
        return tuple(dict.fromkeys((self.confirmed, *self.confirming))) if self.confirmed else ()
