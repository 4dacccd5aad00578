"""What the state machine makes of an alert."""

from dataclasses import field
from enum import Enum, auto

from mcc.distribution.alert import Alert, Received, Subject
from mcc.distribution.causes import Cause
from mcc.distribution.geometry import Position, distance_km
from mcc.distribution.matching.compare import to_confirmed
from mcc.distribution.matching.words import without_confirmation
from mcc.distribution.site import CONFIRMED_STATUS, Site
from mcc.settings import Rules
from mcc.values import value


class News(Enum):
    """What the alert tells a rescue centre."""

    UNLOCATED = auto()
    LOCATED = auto()
    UPDATE = auto()
    UNRESOLVED_MATCH = auto()
    CONFLICT = auto()
    CONFIRMATION = auto()
    UNLOCATED_UPDATE = auto()
    DOA_MATCH = auto()
    ROTATING_FIELD = auto()
    CANCELLATION = auto()
    NOCR = auto()


@value
class Dissent:
    """What follows from an alert that disagrees with the confirmed position."""

    kept: tuple[Received, ...]
    """The disagreeing alerts that the site is to remember."""
    places: tuple[Position, ...]
    """Their authorities are owed this alert and the later ones."""
    doubt: str | None
    """What the operator is to be told of the confirmed position."""
    by_sender: tuple[Position, ...] = ()
    """What the MCC that sent it has confirmed instead. The next one must see that too."""


@value
class Matched:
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
    special_cause: Cause | None = None
    dissent: Dissent | None = None
    agrees_with: Alert | None = None
    """An earlier solution without which another MCC could not come to this result."""

    def is_marked(self, alert: Alert) -> bool:
        """Whether MF 24 can show the confirmed position. An encoded one has no such field."""
        return bool(alert.computed and set(alert.computed.positions) & set(self.confirming))

    @property
    def dissenting_places(self) -> tuple[Position, ...]:
        return self.dissent.places if self.dissent else ()

    @property
    def reestablishes(self) -> bool:
        return self.dissent is not None and self.confirmed is not None

    @property
    def cause(self) -> Cause:
        return self.special_cause or (Cause.NEWS if self.action else Cause.REDUNDANT)

    @property
    def held(self) -> bool:
        return self.special_cause is Cause.HELD

    @property
    def subject(self) -> Subject:
        if self.action >= CONFIRMED_STATUS or (self.dissent and self.dissent.by_sender):
            return Subject.CONFIRMATION
        return Subject.CONFLICT if self.news is News.CONFLICT else Subject.INCIDENT

    @property
    def resolved(self) -> tuple[Position, ...]:
        """R. Matching positions may lie on two sides of a boundary, and either may be right."""
        return tuple(dict.fromkeys((self.confirmed, *self.confirming))) if self.confirmed else ()


_REASON = "Sent again."


def restated(site: Site, alert: Alert, word: int, rules: Rules) -> Matched:
    unconfirmed = without_confirmation(word)
    if site.cancelled_from and alert.beacon.is_cancellation:
        return Matched(unconfirmed, _REASON, News.CANCELLATION)
    if not alert.positions:
        return Matched(1, _REASON, News.UNLOCATED)
    if site.confirmed is None:
        conflict = word == 4 or alert.subject is Subject.CONFLICT
        return Matched(unconfirmed, _REASON, News.CONFLICT if conflict else News.LOCATED)
    if alert.computed:
        _, agrees, position, _ = to_confirmed(alert.computed, site.confirmed, rules)
    else:
        (position,) = alert.positions
        agrees = distance_km(position, site.confirmed) <= rules.doa_encoded_match_km
    if not agrees:
        return Matched(unconfirmed, _REASON, News.CONFLICT)
    return Matched(max(word, CONFIRMED_STATUS), _REASON, News.CONFIRMATION, None, (position,))
