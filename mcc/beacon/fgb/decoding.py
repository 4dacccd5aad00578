"""First-generation bits to a beacon."""

from collections.abc import Container

from mcc.beacon.bits import bit_numbers
from mcc.beacon.contents import Beacon, Protocol
from mcc.beacon.fgb.codings import coding_of
from mcc.beacon.fgb.frame import (
    COUNTRY,
    FRAME_SYNC,
    HEX_ID,
    LAST_BIT,
    LONG_FORMAT,
    LONG_PART,
    NORMAL_SYNC,
    PDF_1,
    PDF_2,
    SELF_TEST_SYNC,
    Form,
)
from mcc.beacon.fgb.message import Message
from mcc.beacon.fgb.validation import BCH_1_FAULT, protocol_faults


def decode(
    number: int, form: Form, allocated: Container[int] | None, correct: bool, uncorrectable: bool
) -> Beacon:
    bits = received = number << LAST_BIT - form.last
    is_id = form.last == HEX_ID.last
    if correct and not is_id and not uncorrectable:
        bits = _corrected(bits)

    coding = coding_of(bits)
    pdf1_intact = not uncorrectable and (is_id or PDF_1.intact(bits))
    pdf2_usable = form.last == LAST_BIT and bits & LONG_FORMAT.mask != 0 and PDF_2.intact(bits)
    message = Message(bits, coding, is_id, pdf2_usable)
    position = message.position()
    faults = protocol_faults(message, position, allocated) if pdf1_intact else (BCH_1_FAULT,)

    layout = coding.family.position
    defaulted_id = _hex_id(layout.default.imposed_on(bits) if layout else bits)
    sync = FRAME_SYNC.read(bits) if form.first == 1 else NORMAL_SYNC
    return Beacon(
        generation=1,
        hex_id=_hex_id(bits) if faults else defaulted_id,
        defaulted_id=defaulted_id,
        country_code=COUNTRY.read(bits),
        protocol=coding.protocol,
        kind=coding.kind,
        is_test=coding.is_test,
        is_rls=coding.protocol is Protocol.RLS,
        is_cancellation=pdf1_intact and pdf2_usable and message.may_be_cancellation(),
        normal_mode=sync == NORMAL_SYNC,
        is_self_test=sync == SELF_TEST_SYNC,
        faults=faults,
        pdf2_usable=pdf2_usable,
        corrected_bits=() if bits == received else bit_numbers(bits ^ received, end=LAST_BIT),
        position=None if faults else position,
        _details=message,
    )


def _corrected(bits: int) -> int:
    bits = PDF_1.corrected(bits)
    # A LUT sends ones in place of a PDF-2 that it could not confirm, and people pad with zeros.
    # Correcting either would now and then invent a position.
    is_filler = LONG_PART.read(bits) in (0, LONG_PART.largest)
    if is_filler or not LONG_FORMAT.read(bits) or coding_of(bits).protocol is Protocol.ORBITOGRAPHY:
        return bits
    return PDF_2.corrected(bits)


def _hex_id(bits: int) -> str:
    return f"{HEX_ID.read(bits):015X}"
