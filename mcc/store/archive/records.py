"""What the archive answers with. The field names are those of the JSON API."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from mcc.distribution.addressing.record import Addressee
from mcc.store.decisions import DeliveryState

Direction = Literal["in", "out"]
SiteState = Literal["unlocated", "unconfirmed", "conflict", "confirmed", "tracking", "cancelled"]


@dataclass(frozen=True, slots=True)
class Point:
    latitude: float
    longitude: float


@dataclass(frozen=True, slots=True)
class ErrorEllipse:
    angle_degrees: float
    major_km: float
    minor_km: float


@dataclass(frozen=True, slots=True)
class ReportedPosition:
    source: Literal["doppler_a", "doppler_b", "doa", "encoded"]
    latitude: float
    longitude: float
    ellipse: ErrorEllipse | None


@dataclass(frozen=True, slots=True)
class OpenSite:
    reference: int
    hex_id: str
    kind: str
    country_code: int | None
    vessel: str | None
    status: str
    state: SiteState
    ours: bool
    """One of this MCC's own authorities was sent a SIT 185."""
    urgency: int
    opened: datetime
    last_detected: datetime
    position: Point | None
    recipients: tuple[str, ...]
    """The authorities that its alerts are meant for."""
    addressed: tuple[Addressee, ...] = ()
    """What each has been sent."""


@dataclass(frozen=True, slots=True)
class OpenSites:
    total: int
    sites: tuple[OpenSite, ...]


@dataclass(frozen=True, slots=True)
class SentMessage:
    id: int
    to: str
    sit: int
    number: int
    purpose: str
    text: str
    state: DeliveryState
    delivered_at: datetime | None
    link: str | None


@dataclass(frozen=True, slots=True)
class Step:
    """One decision, with the input that it was made on."""

    message_id: int
    kind: str
    """Of the input: `message`, `command`, `timer` or `restore`."""
    time: datetime
    sender: str | None
    sit: int | None
    number: int | None
    text: str
    hex_id: str | None
    source: str | None
    system: str | None
    detected: datetime | None
    input: str | None
    status: str | None
    action: str | None
    flags: dict[str, int]
    distances_km: dict[str, float]
    reason: str
    warnings: tuple[str, ...]
    positions: tuple[ReportedPosition, ...]
    sent: tuple[SentMessage, ...]
    cause: str | None = None
    addressed: tuple[Addressee, ...] = ()


@dataclass(frozen=True, slots=True)
class Story:
    hex_id: str
    reference: int | None
    """None if no alert of the beacon has opened a site."""
    other_references: tuple[int, ...]
    site: OpenSite | None
    beacon_message: str | None
    confirmed: Point | None
    steps: tuple[Step, ...]
    """Oldest first."""
    more: bool
    """Earlier steps were left out."""


@dataclass(frozen=True, slots=True)
class FoundMessage:
    """A message received is listed once for each of its solutions."""

    direction: Direction
    id: int
    time: datetime
    sit: int | None
    sender: str | None
    destination: str | None
    number: int | None
    hex_id: str | None
    kind: str | None
    country_code: int | None
    vessel: str | None
    action: str | None
    reason: str
    refusal: str | None
    state: DeliveryState | None
    positions: tuple[ReportedPosition, ...]
    cause: str | None = field(default=None, kw_only=True)


@dataclass(frozen=True, slots=True)
class Found:
    messages: tuple[FoundMessage, ...]
    next: str | None


@dataclass(frozen=True, slots=True)
class WholeMessage(FoundMessage):
    text: str
    link: str | None
    delivered_at: datetime | None
    decisions: tuple[Step, ...]
    """Of a message sent, the one that sent it."""
