"""Every first-generation protocol, by the bit numbers of T.001. The first that fits applies."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from mcc.beacon.baudot import SHORT_BAUDOT
from mcc.beacon.bits import Field, Pattern
from mcc.beacon.contents import Kind, Protocol
from mcc.beacon.fgb import position, status_slots
from mcc.beacon.fgb.frame import USER_FLAG, bits
from mcc.beacon.fgb.identity_slots import BaudotMmsi, BinaryMmsi, RadioCallSign
from mcc.beacon.fgb.position import LocationLayout, UserLocationLayout
from mcc.beacon.slots import Digits, HexDigits, Number, Slot, Text

SUPPLEMENTARY_DATA = bits(107, 110)
SUPPLEMENTARY_PATTERN = 0b1101
RLS_NUMBER = bits(43, 52)


@dataclass(frozen=True, slots=True)
class Family:
    """What several protocols have in common after the identity."""

    position: LocationLayout | UserLocationLayout | None = None
    pdf1_status: tuple[Slot, ...] = ()
    short_status: tuple[Slot, ...] = ()
    """In the unprotected bits 107-112 of a short message."""
    pdf2_status: tuple[Slot, ...] = ()
    pdf2_fixed: int = 0
    """Bits that are always sent as ones."""


@dataclass(frozen=True, eq=False)
class Coding:
    protocol: Protocol
    kind: Kind
    selector: Pattern
    """The bits that announce this coding."""
    family: Family
    identity: tuple[Slot, ...] = ()
    implied: Mapping[str, object] = field(default_factory=dict)
    """The parts of the identity that the selector itself tells."""
    only_if: Callable[[int], bool] | None = None
    """Tells this coding from the next where the selector does not."""
    is_test: bool = False
    unassigned: str | None = None
    """For a code that no beacon may send: the fault to report."""

    @cached_property
    def checked_text(self) -> tuple[Text, ...]:
        """The slots in which an unassigned character makes the message invalid."""
        if self.protocol is Protocol.ORBITOGRAPHY:  # T.001 does not define its bits.
            return ()
        return tuple(slot for slot in self.identity if isinstance(slot, Text))


_UNDEFINED = Family()
_USER = Family(
    position.USER_LOCATION,
    pdf1_status=(status_slots.AUXILIARY_DEVICE,),
    short_status=status_slots.SHORT_OTHER,
    pdf2_status=status_slots.USER_LOCATION,
)
_MARITIME_USER = replace(_USER, short_status=status_slots.SHORT_MARITIME)
_TEST_USER = replace(_USER, pdf1_status=())
_STANDARD = Family(
    position.STANDARD,
    short_status=status_slots.STANDARD_AND_NATIONAL,
    pdf2_status=status_slots.STANDARD_AND_NATIONAL,
    pdf2_fixed=SUPPLEMENTARY_DATA.place(SUPPLEMENTARY_PATTERN),
)
_NATIONAL = replace(_STANDARD, position=position.NATIONAL)
_RLS = Family(position.RLS, pdf2_status=status_slots.RLS)
_ELT_DT = Family(position.ELT_DT, pdf2_status=status_slots.ELT_DT)


def _user(code: int, *more: tuple[Field, int]) -> Pattern:
    return Pattern((USER_FLAG, 1), (bits(37, 39), code), *more)


def _location(code: int, *more: tuple[Field, int]) -> Pattern:
    return Pattern((USER_FLAG, 0), (bits(37, 40), code), *more)


def _user_codings() -> Iterator[Coding]:
    mmsi = BaudotMmsi("mmsi", bits(40, 75))
    number = Text("beacon_number", bits(76, 81), default=0b001101)  # "0"
    maritime = partial(Coding, Protocol.MARITIME_USER, Kind.EPIRB, _user(0b010), _MARITIME_USER)
    yield maritime((mmsi, number), only_if=mmsi.is_present)
    yield maritime((Text("call_sign", bits(40, 75)), number))

    radio = (RadioCallSign("call_sign", bits(40, 75)), number)
    yield Coding(Protocol.RADIO_CALL_SIGN_USER, Kind.EPIRB, _user(0b110), _MARITIME_USER, radio)

    aviation = (
        Text("registration", bits(40, 81)),
        Digits("beacon_number", bits(82, 83), default=0),
    )
    yield Coding(Protocol.AVIATION_USER, Kind.ELT, _user(0b001), _USER, aviation)

    free = (Number("free_bits", bits(40, 85), default=0),)
    yield Coding(Protocol.TEST_USER, Kind.UNKNOWN, _user(0b111), _TEST_USER, free, is_test=True)
    yield Coding(Protocol.NATIONAL_USER, Kind.UNKNOWN, _user(0b100), _UNDEFINED, free)

    station = (Text("station", bits(40, 81), default=0),)
    yield Coding(Protocol.ORBITOGRAPHY, Kind.SYSTEM, _user(0b000), _UNDEFINED, station)

    fault = "User protocol code 101 in bits 37-39 is kept for second-generation IDs."
    yield Coding(Protocol.SPARE_USER, Kind.UNKNOWN, _user(0b101), _UNDEFINED, unassigned=fault)


def _serial_user_codings() -> Iterator[Coding]:
    serial = (Number("serial", bits(44, 63)),)
    address = (
        HexDigits("aircraft_address", bits(44, 67)),
        Digits("beacon_number", bits(68, 73), default=0),
    )
    operator = (Text("operator", bits(44, 61)), Number("serial", bits(62, 73)))
    types: tuple[tuple[int, Kind, tuple[Slot, ...], dict[str, object]], ...] = (
        (0b000, Kind.ELT, serial, {}),
        (0b001, Kind.ELT, operator, {}),
        (0b011, Kind.ELT, address, {}),
        (0b100, Kind.EPIRB, serial, {"float_free": False}),
        (0b010, Kind.EPIRB, serial, {"float_free": True}),
        (0b110, Kind.PLB, serial, {}),
    )
    for code, kind, identity, implied in types:
        family = _MARITIME_USER if kind is Kind.EPIRB else _USER
        for has_tac, tac in ((0, ()), (1, (Number("tac", bits(74, 83)),))):
            selector = _user(0b011, (bits(40, 42), code), (bits(43), has_tac))
            yield Coding(Protocol.SERIAL_USER, kind, selector, family, identity + tac, implied)
    for code in (0b101, 0b111):
        selector = _user(0b011, (bits(40, 42), code))
        fault = f"Serial beacon type {code:03b} in bits 40-42 is spare."
        yield Coding(Protocol.SERIAL_USER, Kind.UNKNOWN, selector, _USER, unassigned=fault)


def _standard_and_national_codings() -> Iterator[Coding]:
    mmsi = BinaryMmsi("mmsi", bits(41, 60))
    ship = (mmsi, Digits("beacon_number", bits(61, 64), default=0))
    address = (HexDigits("aircraft_address", bits(41, 64)),)
    serial = (Number("tac", bits(41, 50)), Number("serial", bits(51, 64)))
    operator = (Text("operator", bits(41, 55), SHORT_BAUDOT), Number("serial", bits(56, 64)))
    free = (Number("free_bits", bits(41, 64), default=0),)
    national = (Number("serial", bits(41, 58)),)
    rows: tuple[tuple[int, Protocol, Kind, Family, tuple[Slot, ...]], ...] = (
        (0b0010, Protocol.STANDARD_MMSI, Kind.EPIRB, _STANDARD, ship),
        (0b0011, Protocol.STANDARD_AIRCRAFT_ADDRESS, Kind.ELT, _STANDARD, address),
        (0b0100, Protocol.STANDARD_SERIAL, Kind.ELT, _STANDARD, serial),
        (0b0101, Protocol.STANDARD_OPERATOR, Kind.ELT, _STANDARD, operator),
        (0b0110, Protocol.STANDARD_SERIAL, Kind.EPIRB, _STANDARD, serial),
        (0b0111, Protocol.STANDARD_SERIAL, Kind.PLB, _STANDARD, serial),
        (0b1100, Protocol.SHIP_SECURITY, Kind.SHIP_SECURITY, _STANDARD, (mmsi,)),
        (0b1110, Protocol.STANDARD_TEST, Kind.UNKNOWN, _STANDARD, free),
        (0b1000, Protocol.NATIONAL_LOCATION, Kind.ELT, _NATIONAL, national),
        (0b1010, Protocol.NATIONAL_LOCATION, Kind.EPIRB, _NATIONAL, national),
        (0b1011, Protocol.NATIONAL_LOCATION, Kind.PLB, _NATIONAL, national),
        (0b1111, Protocol.NATIONAL_TEST, Kind.UNKNOWN, _NATIONAL, national),
    )
    for code, protocol, kind, family, identity in rows:
        is_test = protocol in (Protocol.STANDARD_TEST, Protocol.NATIONAL_TEST)
        yield Coding(protocol, kind, _location(code), family, identity, is_test=is_test)


def _rls_codings() -> Iterator[Coding]:
    rls = partial(Coding, Protocol.RLS, family=_RLS)
    mmsi = (BinaryMmsi("mmsi", bits(47, 66)),)
    aboard: tuple[tuple[int, Kind, dict[str, object]], ...] = (
        (0b00, Kind.EPIRB, {"beacon_number": "0"}),
        (0b01, Kind.EPIRB, {"beacon_number": "1"}),
        (0b10, Kind.PLB, {}),
        (0b11, Kind.UNKNOWN, {}),
    )
    for code, kind, implied in aboard:
        selector = _location(0b1101, (bits(41, 42), code), (bits(43, 46), 0b1111))
        yield rls(kind, selector, identity=mmsi, implied=implied, is_test=code == 0b11)
    for code, kind, series in (
        (0b00, Kind.ELT, 2000),
        (0b01, Kind.EPIRB, 1000),
        (0b10, Kind.PLB, 3000),
        (0b11, Kind.UNKNOWN, 0),
    ):
        # From 960 on, bits 43-46 would announce an MMSI.
        tac = Number("tac", RLS_NUMBER, base=series, codes=range(1, 960))
        selector = _location(0b1101, (bits(41, 42), code))
        yield rls(
            kind, selector, identity=(tac, Number("serial", bits(53, 66))), is_test=code == 0b11
        )


def _elt_dt_codings() -> Iterator[Coding]:
    elt_dt = partial(Coding, Protocol.ELT_DT, Kind.ELT_DT, family=_ELT_DT)
    identity_type, identity = bits(41, 42), bits(43, 66)
    fault = "ELT(DT) identity type 11 in bits 41-42 is reserved."
    yield elt_dt(_location(0b1001, (identity_type, 0b11)), unassigned=fault)
    for test_pattern in (0, identity.largest):
        yield elt_dt(_location(0b1001, (identity, test_pattern)), is_test=True)
    types: dict[int, tuple[Slot, ...]] = {
        0b00: (HexDigits("aircraft_address", identity),),
        0b01: (Text("operator", bits(43, 57), SHORT_BAUDOT), Number("serial", bits(58, 66))),
        0b10: (Number("tac", bits(43, 52)), Number("serial", bits(53, 66))),
    }
    for code, slots in types.items():
        yield elt_dt(_location(0b1001, (identity_type, code)), identity=slots)


def _spare_location_codings() -> Iterator[Coding]:
    for code in (0b0000, 0b0001):
        fault = f"Location protocol code {code:04b} in bits 37-40 is spare."
        yield Coding(
            Protocol.SPARE_LOCATION, Kind.UNKNOWN, _location(code), _UNDEFINED, unassigned=fault
        )


CODINGS = (
    *_user_codings(),
    *_serial_user_codings(),
    *_standard_and_national_codings(),
    *_rls_codings(),
    *_elt_dt_codings(),
    *_spare_location_codings(),
)

_INDEX_BITS = bits(37, 42)
_INDEX_MASK = USER_FLAG.mask | _INDEX_BITS.mask
_CANDIDATES = {
    key: [c for c in CODINGS if not (key ^ c.selector.value) & c.selector.mask & _INDEX_MASK]
    for flag in (0, USER_FLAG.mask)
    for key in (flag | _INDEX_BITS.place(code) for code in range(_INDEX_BITS.largest + 1))
}


def coding_of(message: int) -> Coding:
    for coding in _CANDIDATES[message & _INDEX_MASK]:
        if coding.selector.matches(message) and (not coding.only_if or coding.only_if(message)):
            return coding
    raise AssertionError("the codings cover every bit pattern")
