"""Protocol validation: the first-generation rows of A.001 Table 4-6, and those for an ELT(DT).

The rows for spare protocol codes stand with those codes in `codings`.
"""

from collections.abc import Callable, Container

from mcc.beacon.contents import EncodedPosition, Protocol
from mcc.beacon.fgb import elt_dt
from mcc.beacon.fgb.codings import RLS_NUMBER, SUPPLEMENTARY_DATA, SUPPLEMENTARY_PATTERN
from mcc.beacon.fgb.frame import COUNTRY, LONG_FORMAT, USER_FLAG, bits
from mcc.beacon.fgb.message import Message
from mcc.beacon.shared_codes import country_fault

BCH_1_FAULT = "BCH-1 shows uncorrected errors in bits 25-106."

_MARITIME_SPARE = bits(82, 83)
_SHIP_SECURITY_SPARE = bits(61, 64)
_ELT_DT_ACTIVATION = bits(107, 108)


def _maritime_spare_bits(message: Message) -> str | None:
    if _MARITIME_SPARE.read(message.bits):
        return f"Bits 82-83 are {_MARITIME_SPARE.pattern(message.bits)}, not 00."
    return None


def _ship_security_spare_bits(message: Message) -> str | None:
    if _SHIP_SECURITY_SPARE.read(message.bits):
        return f"Bits 61-64 are {_SHIP_SECURITY_SPARE.pattern(message.bits)}, not 0000."
    return None


def _supplementary_data(message: Message) -> str | None:
    # The one use of PDF-2 that stands even when BCH-2 fails (A.001 4.2.1.1.4).
    if not message.is_id and SUPPLEMENTARY_DATA.read(message.bits) != SUPPLEMENTARY_PATTERN:
        return f"Bits 107-110 are {SUPPLEMENTARY_DATA.pattern(message.bits)}, not 1101."
    return None


def _rls_number(message: Message) -> str | None:
    # The table also fails values above 999, but from 960 on these bits begin an MMSI.
    if RLS_NUMBER.read(message.bits) == 0:
        return "The RLS certificate number in bits 43-52 is 0."
    return None


def _elt_dt_activation(message: Message) -> str | None:
    if message.pdf2_usable and _ELT_DT_ACTIVATION.read(message.bits) == 0b11:
        return "ELT(DT) activation code 11 in bits 107-108 is spare."
    return None


def _elt_dt_rotating_field(message: Message) -> str | None:
    if not message.pdf2_usable or not elt_dt.ROTATING_FIELD.matches(message.bits):
        return None
    if elt_dt.OPERATOR_FIELD.matches(message.bits):
        return elt_dt.ROTATING_OPERATOR.fault(message.bits)
    if elt_dt.CANCELLATION.matches(message.bits):
        return None
    code = elt_dt.ROTATING_TYPE.pattern(message.bits)
    return f"ELT(DT) rotating field {code} in bits 115-117 is spare."


_CHECKS: dict[Protocol, tuple[Callable[[Message], str | None], ...]] = {
    Protocol.MARITIME_USER: (_maritime_spare_bits,),
    Protocol.RADIO_CALL_SIGN_USER: (_maritime_spare_bits,),
    Protocol.STANDARD_MMSI: (_supplementary_data,),
    Protocol.STANDARD_AIRCRAFT_ADDRESS: (_supplementary_data,),
    Protocol.STANDARD_OPERATOR: (_supplementary_data,),
    Protocol.STANDARD_SERIAL: (_supplementary_data,),
    Protocol.SHIP_SECURITY: (_ship_security_spare_bits, _supplementary_data),
    Protocol.RLS: (_rls_number,),
    Protocol.ELT_DT: (_elt_dt_activation, _elt_dt_rotating_field),
}


def protocol_faults(
    message: Message, position: EncodedPosition | None, allocated: Container[int] | None
) -> tuple[str, ...]:
    """Why a message that passes BCH-1 is invalid all the same."""
    coding = message.coding
    found = [coding.unassigned, country_fault(COUNTRY.read(message.bits), allocated)]
    if not message.is_id and not message.bits & (LONG_FORMAT.mask | USER_FLAG.mask):
        found.append("Bits 25-26 are 00: the short location format is withdrawn.")
    for check in _CHECKS.get(coding.protocol, ()):
        found.append(check(message))
    for text in coding.checked_text:
        found.append(text.fault(message.bits))
    if position and abs(position.latitude) > 90:
        found.append(f"The encoded latitude, {position.latitude:.3f}, is beyond 90 degrees.")
    if position and abs(position.longitude) > 180:
        found.append(f"The encoded longitude, {position.longitude:.3f}, is beyond 180 degrees.")
    return tuple(filter(None, found))
