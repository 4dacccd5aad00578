"""The whole effect of one message."""

from collections.abc import Mapping
from dataclasses import field
from enum import StrEnum
from typing import NamedTuple

from mcc.core.state import Changes
from mcc.distribution.addressing.record import Addressee
from mcc.distribution.alert import Alert
from mcc.distribution.causes import Cause
from mcc.values import value


class Purpose(StrEnum):
    ALERT = "alert"
    NOCR = "nocr"
    RLS = "rls"
    REPOSITORY = "repository"
    QMS = "qms"
    SYSTEM = "system"
    NARRATIVE = "narrative"


_ROUTINE = (Purpose.QMS, Purpose.SYSTEM, Purpose.NARRATIVE)
_FOLLOWS_AN_ALERT = (925, 926, 985)


@value
class Outgoing:
    """A numbered message for one destination. Its lines end in LF."""

    to: str
    sit: int
    number: int
    purpose: Purpose
    text: str
    geojson: str | None = None
    """A SIT 185 has one if a link will need it."""

    @property
    def urgent(self) -> bool:
        """Whether it is about a beacon in distress, and so overtakes routine traffic."""
        return self.purpose not in _ROUTINE or self.sit in _FOLLOWS_AN_ALERT


@value
class Alarm:
    """Something that the operator must be told."""

    kind: str
    text: str


class Fix(NamedTuple):
    """One position of a solution."""

    source: str
    """`doppler_a`, `doppler_b`, `doa` or `encoded`."""
    latitude: float
    longitude: float
    ellipse: tuple[int, float, float] | None = None
    """Its angle in degrees, and its major and minor axes in km."""


class Observation(NamedTuple):
    """What a solution said, for the archive. It is stored as a JSON array: add only at the end."""

    beacon_message: str
    kind: str | None
    """Like the country and the vessel, known only from a valid beacon message."""
    country_code: int | None
    vessel: str | None
    source: str
    system: str
    detected: str
    """In ISO form. Empty, like the source and the system, if the solution was refused."""
    fixes: tuple[Fix, ...]
    conflict: bool
    """It was sent as a position conflict."""


@value
class Decision:
    """What was done with one solution, or with a message that has none, and why."""

    reason: str
    sent: tuple[Outgoing, ...] = ()
    solution: int | None = None
    """Its place in the message, from 0."""
    hex_id: str | None = None
    site: int | None = None
    """The reference number of the beacon's activation."""
    input: str | None = None
    status: str | None = None
    action: str | None = None
    flags: dict[str, int] = field(default_factory=dict)
    distances_km: dict[str, float] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    observed: Observation | None = field(default=None, compare=False)
    cause: Cause | None = None
    """None for a command, and for a message that holds no alert."""
    addressed: tuple[Addressee, ...] = ()
    """What became of it for each authority that was owed it."""


@value
class Outcome:
    """The envelope, as far as it could be read, and at least one decision."""

    decisions: tuple[Decision, ...]
    changes: Changes
    sit: int | None = None
    sender: str | None = None
    number: int | None = None
    refusal: str | None = None
    """Why the message, or a solution in it, could not be used."""
    alarms: tuple[Alarm, ...] = ()
    withdrawn: tuple[tuple[str, int], ...] = ()
    """The destinations and numbers of waiting messages that have gone another way."""
    transmit_time: str | None = field(default=None, compare=False)
    alerts: Mapping[int, Alert] = field(default_factory=dict, compare=False, repr=False)
    """By their place in the message. Like MF 3 above, for self-monitoring, and not stored."""
