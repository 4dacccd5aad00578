"""What an MCC remembers of one activation of one beacon."""

from datetime import datetime

from mcc.distribution.alert import Doa, Doppler, Encoded, Received
from mcc.distribution.geometry import Position
from mcc.settings import Rules
from mcc.values import value

CONFIRMED_STATUS = 5


@value
class Sighting:
    """A LEOSAR or GEOSAR satellite had the beacon in view."""

    satellite: int
    time: datetime


@value
class LoneBurst:
    """An uncorroborated MEOSAR detection."""

    time: datetime
    satellite: int
    located: bool
    fit_for_spocs: bool


@value
class RotatingFieldSent:
    number: int
    content: int
    time: datetime


@value
class Report:
    """The reference time of an ELT(DT) alert, and the kinds of position that went with it."""

    time: datetime
    doa: bool
    encoded: bool


@value
class Tracking:
    earliest: datetime
    """Of all alerts received."""
    sent: tuple[Report, ...] = ()
    doa_sent: bool = False
    encoded_sent: bool = False
    refined_sent: bool = False
    update_due: datetime | None = None
    """By this MCC's clock."""
    held: Report | None = None


@value
class RepositoryReport:
    time: datetime
    positions: tuple[Position, ...]


@value
class ReturnLink:
    provider: str | None = None
    notified: tuple[str, ...] = ()
    acknowledged: bool = False
    """As the providers were last told."""
    last_burst: datetime | None = None


@value
class Site:
    """Of positions it holds only those that were sent: redundant data is never used to judge
    later data (A.001 3.2.3.2.1)."""

    hex_id: str
    reference: int
    """Counts this MCC's sites. SIT 185 quotes it."""
    opened: datetime
    last_detected: datetime
    """Of any alert received, sent or not (3.2.3.1)."""
    previous_activation_ended: datetime | None = None
    valid_message: str | None = None
    """Stands in for a later invalid message with the same ID (4.2.1.1.4 b)."""

    status: int = 0
    """The subscript of Sw."""
    dopplers: tuple[Doppler, ...] = ()
    doas: tuple[Doa, ...] = ()
    encoded: tuple[Encoded, ...] = ()
    doa_conflicts_sent: int = 0
    lowest_doa_error_km: float | None = None
    confirmed: Position | None = None
    sightings: tuple[Sighting, ...] = ()
    uncorroborated: LoneBurst | None = None
    """Set while that is all that the site has."""
    rotating_fields: tuple[RotatingFieldSent, ...] = ()
    tracking: Tracking | None = None

    last_in_distress: datetime | None = None
    """The latest burst that was no cancellation."""
    cancellations: tuple[datetime, ...] = ()
    cancelled_from: datetime | None = None
    """The first of the bursts that confirmed a cancellation."""
    reopened_from: datetime | None = None
    """The same of the previous activation, if it ended so."""

    recipients: tuple[str, ...] = ()
    """The authorities that were sent an alert, directly or through other MCCs: P."""
    confirmed_recipients: tuple[str, ...] = ()
    """Those of the position as it was first confirmed: RD."""
    latest: tuple[Received, ...] = ()
    """The last few alerts that were sent: what a new destination must be told."""
    nocr_sent: bool = False
    return_link: ReturnLink | None = None
    repository: tuple[RepositoryReport, ...] = ()
    introduced_to: tuple[str, ...] = ()
    """Who has been sent the beacon's SIT 985, or its registration."""

    @property
    def located(self) -> bool:
        tracked = self.tracking and (self.tracking.doa_sent or self.tracking.encoded_sent)
        return self.status > 1 or bool(tracked)

    @property
    def current_recipients(self) -> tuple[str, ...]:
        return self.confirmed_recipients or self.recipients


def short_id(hex_id: str) -> str:
    """The 15-hex ID of either generation (A.001 3.1.4)."""
    return hex_id if len(hex_id) == 15 else f"{hex_id[:12]}000"


def site_key(hex_id: str, rules: Rules) -> str:
    """What two alerts of the same beacon share (3.2.3)."""
    return hex_id if rules.edition == "2024" else short_id(hex_id)
