"""What a beacon message says, whatever its generation. What it does not say is None."""

import typing
from dataclasses import dataclass, field
from enum import StrEnum


class Protocol(StrEnum):
    """How the beacon is coded. A user protocol in the long format is a user-location protocol."""

    MARITIME_USER = "maritime user"
    RADIO_CALL_SIGN_USER = "radio call sign user"
    AVIATION_USER = "aviation user"
    SERIAL_USER = "serial user"
    TEST_USER = "test user"
    NATIONAL_USER = "national user"
    ORBITOGRAPHY = "orbitography"
    SPARE_USER = "spare user"
    STANDARD_MMSI = "standard location, MMSI"
    STANDARD_AIRCRAFT_ADDRESS = "standard location, aircraft address"
    STANDARD_OPERATOR = "standard location, aircraft operator"
    STANDARD_SERIAL = "standard location, serial"
    STANDARD_TEST = "standard location, test"
    SHIP_SECURITY = "standard location, ship security"
    NATIONAL_LOCATION = "national location"
    NATIONAL_TEST = "national location, test"
    RLS = "RLS location"
    ELT_DT = "ELT(DT) location"
    SPARE_LOCATION = "spare location"


class Kind(StrEnum):
    EPIRB = "EPIRB"
    ELT = "ELT"
    PLB = "PLB"
    ELT_DT = "ELT(DT)"
    SHIP_SECURITY = "SHIP SECURITY"
    SYSTEM = "SYSTEM"
    UNKNOWN = "UNKNOWN"


@dataclass(frozen=True, slots=True)
class EncodedPosition:
    """Degrees, north and east positive."""

    latitude: float
    longitude: float
    refined: bool
    """PDF-2 holds usable position data."""
    coarse: tuple[float, float] | None
    """The position in PDF-1. A user-location protocol has none."""
    uncertainty_seconds: int
    """Plus or minus, in arc-seconds: half the step if refined, else the reach of an offset."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Identity:
    mmsi: str | None = None
    """Nine digits."""
    call_sign: str | None = None
    registration: str | None = None
    aircraft_address: str | None = None
    """Six hexadecimal digits."""
    operator: str | None = None
    """The aircraft operator's three-letter designator (3LD). ZGA stands for no operator."""
    serial: int | None = None
    tac: int | None = None
    """The number of the type approval certificate."""
    beacon_number: str | None = None
    """Which of the beacons aboard this is. The first is "0"."""
    float_free: bool | None = None
    station: str | None = None
    """The name of an orbitography beacon."""
    free_bits: int | None = None
    """The identity bits of a protocol that leaves them undefined, as one number."""


@dataclass(frozen=True, slots=True, kw_only=True)
class ReturnLink:
    """Type 1 is the automatic acknowledgement, type 2 the manual one."""

    accepts_type1: bool = True
    accepts_type2: bool = False
    received_type1: bool = False
    received_type2: bool = False
    provider: str | None = "GALILEO"


Band = tuple[int | None, int | None]
"""Above the first value, up to and including the second. None leaves that end open."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Status:
    homing: str | None = None
    position_source: str | None = None
    activation: str | None = None
    emergency: str | None = None
    altitude_band_m: Band | None = None
    position_age_seconds: Band | None = None
    return_link: ReturnLink | None = None


class Details(typing.Protocol):
    """The parts of a message that are read only on demand."""

    def identity(self) -> Identity: ...
    def status(self) -> Status: ...
    def notes(self) -> tuple[str, ...]: ...
    def may_be_cancellation(self) -> bool: ...


@dataclass(frozen=True, slots=True)
class Beacon:
    """One decoded message or ID.

    An invalid message has no position. Its other values are what the bits appear to say, and an
    MCC may act on none of them but `hex_id` (A.001 4.2.1.1.4).
    """

    generation: int
    hex_id: str
    """The ID that an MCC matches on: `defaulted_id` if valid, else with nothing defaulted."""
    defaulted_id: str
    """The ID with any position in it replaced by the default."""
    country_code: int
    protocol: Protocol
    kind: Kind
    is_test: bool
    is_rls: bool
    is_cancellation: bool
    """The whole cancellation pattern is there, and both BCH checks pass."""
    normal_mode: bool
    """False where the frame synchronisation is given and is not the normal pattern."""
    is_self_test: bool
    faults: tuple[str, ...]
    """Why the message is invalid, a sentence each."""
    pdf2_usable: bool
    corrected_bits: tuple[int, ...]
    position: EncodedPosition | None
    _details: Details = field(repr=False)

    @property
    def valid(self) -> bool:
        return not self.faults

    @property
    def is_incomplete_cancellation(self) -> bool:
        """Only PDF-1 shows the cancellation pattern: no proof either way (A.001 4.2.11)."""
        return self.valid and not self.is_cancellation and self._details.may_be_cancellation()

    @property
    def identity(self) -> Identity:
        return self._details.identity()

    @property
    def status(self) -> Status:
        return self._details.status()

    @property
    def notes(self) -> tuple[str, ...]:
        """Oddities that do not make the message invalid, a sentence each."""
        notes = []
        if self.is_self_test:
            notes.append("The frame synchronisation marks a self-test.")
        elif not self.normal_mode:
            notes.append("The frame synchronisation is neither normal nor self-test.")
        if self.corrected_bits:
            notes.append(f"Bits corrected: {', '.join(map(str, self.corrected_bits))}.")
        return (*notes, *self._details.notes())
