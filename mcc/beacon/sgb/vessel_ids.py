"""The ways in which bits 94-137 name the ship or aircraft."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from mcc.beacon.baudot import BAUDOT, SHORT_BAUDOT
from mcc.beacon.sgb.frame import VESSEL_ID, bits
from mcc.beacon.slots import HexDigits, Number, Slot, Text


@dataclass(frozen=True)
class _Decimal(Slot):
    """A fixed count of digits. The default, or a number with more digits, reads as None."""

    digits: int

    def read(self, message: int) -> str | None:
        number = self.field.read(message)
        if number == self.default or number >= 10**self.digits:
            return None
        return f"{number:0{self.digits}}"

    def code(self, value: str) -> int:
        if not re.fullmatch(f"[0-9]{{{self.digits}}}", value):
            raise ValueError(f"{value!r} is not {self.digits} digits")
        if int(value) == self.default:
            raise ValueError(f"{value} stands for none")
        return int(value)


class _LeftJustified(Text):
    def code(self, value: str) -> int:
        return super().code(value.ljust(self.field.width // self.alphabet.width))


class _OptionalText(Text):
    """All zeros stand for no text."""

    def fault(self, message: int) -> str | None:
        return super().fault(message) if self.field.read(message) else None


class _FreeBits(Slot):
    def read(self, message: int) -> int | None:
        return self.field.read(message) or None

    def code(self, value: int) -> int:
        return value


class VesselId(NamedTuple):
    name: str | None
    slots: tuple[Slot, ...]
    filler: int = 0
    """The ones among the bits that no slot has."""


_BLANK = BAUDOT.number(" " * 7)
_FREE = (_FreeBits("free_bits", VESSEL_ID, default=0),)

CALL_SIGN = 0b010
REGISTRATION = 0b011
AIRCRAFT_ADDRESS = 0b100
OPERATOR = 0b101
SPARE_TYPE = 0b110
SYSTEM_TESTING = 0b111

VESSEL_IDS = {
    0b000: VesselId(None, _FREE),
    0b001: VesselId(
        "MMSI",
        (
            _Decimal("mmsi", bits(94, 123), 9, default=111111),
            _Decimal("epirb_ais", bits(124, 137), 4, default=10922),
        ),
    ),
    CALL_SIGN: VesselId(
        "RADIO CALL SIGN", (_LeftJustified("call_sign", bits(94, 135), default=_BLANK),)
    ),
    REGISTRATION: VesselId(
        "AIRCRAFT REGISTRATION MARKING", (Text("registration", bits(94, 135), default=_BLANK),)
    ),
    AIRCRAFT_ADDRESS: VesselId(
        "AIRCRAFT 24 BIT ADDRESS",
        (
            HexDigits("aircraft_address", bits(94, 117)),
            _OptionalText("operator", bits(118, 132), SHORT_BAUDOT, default=0),
        ),
    ),
    OPERATOR: VesselId(
        "AIRCRAFT OPERATOR AND SERIAL NUMBER",
        (
            Text("operator", bits(94, 108), SHORT_BAUDOT),
            Number("operator_serial", bits(109, 120), codes=range(1, 4096)),
        ),
        filler=bits(121, 137).mask,
    ),
    SPARE_TYPE: VesselId("SPARE", _FREE),
    SYSTEM_TESTING: VesselId("SYSTEM TESTING", _FREE),
}
"""By bits 91-93."""
