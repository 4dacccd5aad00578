"""What an MCC remembers of one activation of one beacon."""

from dataclasses import dataclass
from datetime import datetime

from mcc.distribution.alert import Doa, Doppler, Encoded
from mcc.distribution.geometry import Position

CONFIRMED_STATUS = 5


@dataclass(frozen=True, slots=True)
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

    recipients: tuple[str, ...] = ()
    """The authorities that were sent an alert, directly or through other MCCs: P."""
    confirmed_recipients: tuple[str, ...] = ()
    """Those of the position as it was first confirmed: RD."""
