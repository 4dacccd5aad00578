"""One solution of an alert message, in the terms that the rules use."""

from collections.abc import Mapping
from datetime import datetime
from enum import StrEnum
from typing import ClassVar

from mcc.beacon import Beacon
from mcc.distribution.geometry import Position
from mcc.values import value


class System(StrEnum):
    LEOSAR = "LEOSAR"
    GEOSAR = "GEOSAR"
    MEOSAR = "MEOSAR"


class Subject(StrEnum):
    """What a SIT that carries an alert is about."""

    INCIDENT = "incident"
    CONFLICT = "conflict"
    CONFIRMATION = "confirmation"
    NOCR = "nocr"
    RETURN_LINK = "return link"


@value
class Detection:
    """When the beacon was heard, and through what. Outside MEOSAR the two times are one."""

    system: System
    first: datetime
    last: datetime
    satellites: frozenset[int]


@value
class Doppler:
    name: ClassVar[str] = "Doppler"

    a: Position
    b: Position
    tca: datetime
    spacecraft: int
    bias_deviation_hz: float | None
    window_factor: int
    minor_axis_km: float | None
    """Of the A position's error ellipse."""
    image: Position | None = None
    """The side that other satellites show to be the image, if they do."""

    @property
    def positions(self) -> tuple[Position, ...]:
        return (self.a, self.b)


@value
class Doa:
    name: ClassVar[str] = "DOA"

    position: Position
    first: datetime
    last: datetime
    satellites: frozenset[int]
    expected_error_km: float | None

    @property
    def positions(self) -> tuple[Position, ...]:
        return (self.position,)


Computed = Doppler | Doa
"""What a LUT works out for itself, as against what the beacon says."""


@value
class Encoded:
    position: Position
    time: datetime
    refined: bool
    coarse: Position | None
    """What the first protected field gives alone."""


@value
class Received:
    """A solution as it came, so that it can be sent later."""

    sit: int
    sender: str
    spacecraft: str | None
    fields: Mapping[str, str]


@value
class Alert:
    beacon: Beacon
    message: str
    """The beacon message, in hex."""
    detection: Detection
    source: str
    """The ID of the LUT that made the solution."""
    computed: Computed | None
    encoded: Encoded | None
    confirmed_by_sender: Position | None
    """The position that another MCC marks as confirmed in MF 24."""
    subject: Subject
    sending_mcc: str | None
    """None if it came from a LUT."""
    received: Received

    @property
    def positions(self) -> tuple[Position, ...]:
        computed = self.computed.positions if self.computed else ()
        return (*computed, self.encoded.position) if self.encoded else computed

    def flag_names(self, columns: tuple[str, ...]) -> tuple[str, ...]:
        """The tables share one column between SBE and, for DOA input, DBE."""
        if isinstance(self.computed, Doa):
            return tuple("DBE" if name == "SBE" else name for name in columns)
        return columns
