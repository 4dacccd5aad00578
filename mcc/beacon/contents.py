"""What a beacon message says, whatever its generation. What it does not say is None."""

import typing
from dataclasses import KW_ONLY, dataclass, field
from enum import StrEnum

from mcc.values import value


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
    SECOND_GENERATION = "second generation"


class Kind(StrEnum):
    EPIRB = "EPIRB"
    ELT = "ELT"
    PLB = "PLB"
    ELT_DT = "ELT(DT)"
    SHIP_SECURITY = "SHIP SECURITY"
    SYSTEM = "SYSTEM"
    UNKNOWN = "UNKNOWN"


@value
class EncodedPosition:
    """Degrees, north and east positive."""

    latitude: float
    longitude: float
    refined: bool
    """PDF-2 holds usable position data, or the beacon is of the second generation."""
    coarse: tuple[float, float] | None
    """The position in PDF-1. A user-location protocol and the second generation have none."""
    uncertainty_seconds: int
    """Plus or minus, rounded up: half the step if refined, else the reach of an offset."""


@value
class Identity:
    _: KW_ONLY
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
    vessel_id_type: str | None = None
    """How a second-generation beacon names its ship or aircraft, in the words of SIT 185."""
    epirb_ais: str | None = None
    """The last four digits of the EPIRB-AIS identity 974xxyyyy. The xx is not sent."""
    operator_serial: int | None = None
    """The operator's own number for a second-generation beacon, which also has a `serial`."""


@dataclass(frozen=True, slots=True, kw_only=True)
class ReturnLink:
    """Type 1 is the automatic acknowledgement, type 2 the manual one."""

    accepts_type1: bool = True
    accepts_type2: bool = False
    received_type1: bool = False
    received_type2: bool = False
    provider: str | None = "GALILEO"


@dataclass(frozen=True, slots=True, kw_only=True)
class TwoWay:
    """A beacon's side of a two-way exchange. The numbers refer to the provider's question set."""

    provider: str | None = "GALILEO"
    question_set: int = 0
    acknowledged: bool = False
    answers: tuple[tuple[int, int], ...] = ()
    """Up to three pairs of question and answer. Answer 0 only acknowledges the question."""


@value
class RotatingField:
    number: int
    content: int
    """Bits 159-202."""


Band = tuple[int | None, int | None]
"""Above the first value, up to and including the second. None leaves that end open."""


@value
class Status:
    _: KW_ONLY
    homing: str | None = None
    position_source: str | None = None
    activation: str | None = None
    """In a second-generation cancellation, how the beacon was switched off."""
    emergency: str | None = None
    altitude_band_m: Band | None = None
    position_age_seconds: Band | None = None
    return_link: ReturnLink | None = None

    # The rest come from a usable rotating field of a second-generation message.
    altitude_m: int | None = None
    battery_percent: Band | None = None
    hours_active: int | None = None
    """Whole hours. The count stops at 63."""
    fix_age_minutes: int | None = None
    """Whole minutes. The count stops at 2046."""
    fix_time: str | None = None
    """HH:MM:SS in UTC, within the 24 hours before the burst."""
    hdop: Band | None = None
    vdop: Band | None = None
    gnss_status: str | None = None
    trigger: str | None = None
    """What last triggered an ELT(DT)."""
    return_link_message: int | None = None
    """Bits 61-80 of the Galileo message that the beacon has received."""
    national_use: int | None = None
    two_way: TwoWay | None = None


def short_id(hex_id: str, *, is_sgb: bool = False) -> str:
    """15 digits. An SGB's leave out the vessel ID, which can be programmed anew (A.001 3.1.4 b).

    An ID that has 15 already is kept unless `is_sgb`: an invalid FGB can bear an SGB's mark.
    """
    return f"{hex_id[:12]}000" if is_sgb or len(hex_id) != 15 else hex_id


class Details(typing.Protocol):
    """The parts of a message that are read only on demand."""

    def identity(self) -> Identity: ...
    def status(self) -> Status: ...
    def notes(self) -> tuple[str, ...]: ...
    def may_be_cancellation(self) -> bool: ...
    def rotating_field(self) -> RotatingField | None: ...


@value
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
    """The whole cancellation pattern is there, with no bit errors (A.001 4.2.11)."""
    normal_mode: bool
    """False for a self-test, or where the frame synchronisation is not the normal pattern."""
    is_self_test: bool
    faults: tuple[str, ...]
    """Why the message is invalid, a sentence each."""
    pdf2_usable: bool
    """False for the second generation, which has no PDF-2."""
    corrected_bits: tuple[int, ...]
    position: EncodedPosition | None
    _details: Details = field(repr=False)

    @property
    def valid(self) -> bool:
        return not self.faults

    @property
    def is_incomplete_cancellation(self) -> bool:
        """No proof either way (A.001 4.2.11): only PDF-1 shows the cancellation pattern, or
        rotating field 15 is unusable.
        """
        return self.valid and not self.is_cancellation and self._details.may_be_cancellation()

    @property
    def short_id(self) -> str:
        """The 15-digit ID of A.001 3.1.4."""
        return short_id(self.hex_id, is_sgb=self.generation == 2)

    @property
    def rotating_field(self) -> RotatingField | None:
        """That of a valid second-generation message, if it passes A.001 Table 4-7."""
        return self._details.rotating_field()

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
            mark = "frame synchronisation" if self.generation == 1 else "leading bit"
            notes.append(f"The {mark} marks a self-test.")
        elif not self.normal_mode:
            notes.append("The frame synchronisation is neither normal nor self-test.")
        if self.corrected_bits:
            notes.append(f"Bits corrected: {', '.join(map(str, self.corrected_bits))}.")
        return (*notes, *self._details.notes())
