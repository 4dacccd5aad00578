"""Second-generation bits to a beacon."""

from collections.abc import Container

from mcc.beacon.bits import bit_numbers
from mcc.beacon.contents import Beacon, Kind, Protocol
from mcc.beacon.sgb import id_layout
from mcc.beacon.sgb.frame import (
    COUNTRY,
    DATA,
    KIND,
    LAST_BIT,
    PARITY_WIDTH,
    RLS,
    SELF_TEST,
    TEST,
    WITH_BCH_DIGITS,
    bch,
)
from mcc.beacon.sgb.message import Extent, Message
from mcc.beacon.sgb.position import read_position
from mcc.beacon.sgb.validation import BCH_FAULT, protocol_faults

_WORD_WIDTH = LAST_BIT + PARITY_WIDTH
_ID_EXTENTS = {id_layout.SHORT_DIGITS: Extent.SHORT_ID, id_layout.DIGITS: Extent.ID}
_NO_MARK = "A second-generation ID has 1 in bit 1 and 101 in bits 12-14."


def decode(
    number: int, digits: int, allocated: Container[int] | None, correct: bool, uncorrectable: bool
) -> Beacon:
    extent = _ID_EXTENTS.get(digits, Extent.MESSAGE)
    is_message = extent is Extent.MESSAGE
    errors = 0
    if digits == WITH_BCH_DIGITS:
        word = number & (1 << _WORD_WIDTH) - 1
        if correct and not uncorrectable:
            errors = bch().errors(word) or 0
        uncorrectable |= bch().syndrome(word ^ errors) != 0
        number = (number ^ errors) >> PARITY_WIDTH
    bits = DATA.read(number) if is_message else id_layout.message_of(number, digits)

    faults = (BCH_FAULT,) if uncorrectable else protocol_faults(bits, extent, allocated)
    if not is_message and not id_layout.has_mark(number, digits):
        faults = (_NO_MARK, *faults)
    message = Message(bits, extent, valid=not faults)
    identifier = id_layout.id_of(bits) if is_message else f"{number:0{digits}X}"
    is_self_test = number & SELF_TEST != 0
    return Beacon(
        generation=2,
        hex_id=identifier,
        defaulted_id=identifier,
        country_code=COUNTRY.read(bits),
        protocol=Protocol.SECOND_GENERATION,
        kind=(KIND.read(bits) if is_message else None) or Kind.UNKNOWN,
        is_test=TEST.read(bits) == 1,
        is_rls=RLS.read(bits) == 1,
        is_cancellation=message.may_be_cancellation() and message.rotating_field() is not None,
        normal_mode=not is_self_test,
        is_self_test=is_self_test,
        faults=faults,
        pdf2_usable=False,
        corrected_bits=bit_numbers(errors, end=_WORD_WIDTH) if errors else (),
        position=read_position(bits) if is_message and not faults else None,
        _details=message,
    )
