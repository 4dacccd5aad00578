"""The main field. A message is an integer that ends with bit 202 and has no BCH parity."""

from functools import cache

from mcc.beacon.algebraic_bch import AlgebraicBch
from mcc.beacon.bits import Field
from mcc.beacon.contents import Kind
from mcc.beacon.slots import Choice, Number

LAST_BIT = 202
PARITY_WIDTH = 48

MESSAGE_DIGITS = 51
"""Two leading bits, then bits 1-202: the ground segment's form."""
WITH_BCH_DIGITS = 63


def bits(first: int, last: int | None = None) -> Field:
    return Field(first, last or first, end=LAST_BIT)


DATA = bits(1, LAST_BIT)
SELF_TEST = 1 << LAST_BIT + 1
"""The first of the two leading bits."""

TAC = Number("tac", bits(1, 16))
SERIAL = Number("serial", bits(17, 30))
COUNTRY = Number("country_code", bits(31, 40))
HOMING = Choice("homing", bits(41), {0: "NONE", 1: "PRESENT"}, default=0)
RLS = bits(42)
TEST = bits(43)
VESSEL_ID_TYPE = bits(91, 93)
VESSEL_ID = bits(94, 137)
KIND = Choice(
    "kind",
    bits(138, 140),
    {0b000: Kind.ELT, 0b001: Kind.EPIRB, 0b010: Kind.PLB, 0b011: Kind.ELT_DT, 0b111: Kind.SYSTEM},
)
SPARE = bits(141, 154)
"""Ones, but zeros in a cancellation."""
FIELD_NUMBER = bits(155, 158)
FIELD_CONTENT = bits(159, 202)


@cache
def bch() -> AlgebraicBch:
    """Built on first use: an MCC is not sent the parity."""
    return AlgebraicBch(
        length=LAST_BIT + PARITY_WIDTH, generator=0x1C7EB85DF3C97, corrects=6, primitive=0x11D
    )
