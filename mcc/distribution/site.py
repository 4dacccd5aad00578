"""What an MCC remembers of one activation of one beacon."""

from datetime import datetime

from mcc.beacon import short_id
from mcc.distribution.addressing.record import Addressee
from mcc.distribution.alert import Doa, Doppler, Encoded, Received
from mcc.distribution.geometry import Position
from mcc.settings import Rules
from mcc.values import replace, value

CONFIRMED_STATUS = 5
LATEST_KEPT = 4


@value
class Sighting:
    """A satellite had the beacon in view."""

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
class Witness:
    """A detection that can corroborate a lone burst for another MCC."""

    solution: Received
    time: datetime
    burst: Sighting | None
    """Set if it is a lone burst itself."""


@value
class Dispute:
    """An alert that `sender` sent here, and that by this MCC's map could only go back."""

    sender: str
    position: Position | None
    authority: str
    """Who gets it, and the later ones."""
    in_place_of: str
    """The authority that this MCC's map gives it to."""
    is_announced: bool = False
    """To the sender and the operator."""
    is_settled: bool = False
    """`in_place_of` has been sent the position too."""


@value
class Peer:
    """What a neighbouring MCC has, by what it has sent and been sent."""

    mcc: str
    only_burst: Sighting | None = None
    """Set while it has nothing that corroborates this one."""
    computed: tuple[Position, ...] = ()
    """The last few Doppler and DOA positions, up to confirmation."""
    gave: tuple[Position, ...] = ()
    """The last few that it sent before it had confirmed. It may have told others of them."""
    has_conflict: bool = False
    """It has another position, which may never come here."""
    has_confirmed: bool = False


@value
class RememberedTest:
    """A valid message that was filtered as a test. It opens no site, but identifies a copy."""

    valid_message: str
    last_detected: datetime
    ids_as_sent: tuple[str, ...] = ()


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
    ids_as_sent: tuple[str, ...] = ()
    """Bits 26-85 of the valid messages, where they hold a position."""
    first_detected: datetime | None = None
    earlier: "Site | None" = None
    """An activation before this one, whose data came after this one's."""

    status: int = 0
    """The subscript of Sw."""
    dopplers: tuple[Doppler, ...] = ()
    doas: tuple[Doa, ...] = ()
    encoded: tuple[Encoded, ...] = ()
    doa_conflicts_sent: int = 0
    lowest_doa_error_km: float | None = None
    confirmed: Position | None = None
    dissent: tuple[Received, ...] = ()
    """The last few alerts that disagree with the confirmed position, sent or not."""
    sightings: tuple[Sighting, ...] = ()
    """By LEOSAR and GEOSAR satellites."""
    witnesses: tuple[Witness, ...] = ()
    """A recent one, or two that are lone bursts."""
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
    """The authorities that the alerts are meant for: P. `addressed` says what each was sent."""
    confirmed_recipients: tuple[str, ...] = ()
    """Those of the confirmed position: RD."""
    addressed: tuple[Addressee, ...] = ()
    passed_to_nobody: bool = False
    disputes: tuple[Dispute, ...] = ()
    peers: tuple[Peer, ...] = ()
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

    @property
    def positions(self) -> tuple[Position, ...]:
        """Those that were sent. Refined encoded positions stand for coarse ones."""
        encoded = [each for each in self.encoded if each.refined] or self.encoded
        return (
            *(side for each in self.dopplers for side in each.positions),
            *(each.position for each in self.doas),
            *(each.position for each in encoded),
        )

    @property
    def began(self) -> datetime:
        """The detect time of the alert that opened it, or the nearest that is known."""
        return self.first_detected or min(self.opened, self.last_detected)

    def with_recipients(self, everyone: tuple[str, ...], continuing: tuple[str, ...]) -> "Site":
        """`continuing` go on hearing, if the position is confirmed."""
        confirmed = (*self.confirmed_recipients, *continuing) if self.confirmed else ()
        return replace(
            self,
            recipients=tuple(dict.fromkeys((*self.recipients, *everyone))),
            confirmed_recipients=tuple(dict.fromkeys(confirmed)),
        )


def site_key(hex_id: str, rules: Rules) -> str:
    """What two alerts of the same beacon share (3.2.3)."""
    return hex_id if rules.edition == "2024" else short_id(hex_id)
