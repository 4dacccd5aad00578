"""Tells by its length what a hexadecimal text is, and reads it."""

from collections.abc import Container

from mcc.beacon.bch import remainder
from mcc.beacon.bits import BeaconTextError, parse_hex
from mcc.beacon.contents import Beacon
from mcc.beacon.fgb import decoding as fgb
from mcc.beacon.fgb.frame import FORMS
from mcc.beacon.sgb import decoding as sgb
from mcc.beacon.sgb import id_layout as sgb_id
from mcc.beacon.sgb.frame import MESSAGE_DIGITS, WITH_BCH_DIGITS

_SGB_DIGITS = (sgb_id.DIGITS, MESSAGE_DIGITS, WITH_BCH_DIGITS)
_CRC_16 = 0x18005


def decode(
    text: str,
    *,
    allocated: Container[int] | None = None,
    correct: bool = False,
    uncorrectable: bool = False,
) -> Beacon:
    """Reads a beacon message or ID. Whatever is wrong with its bits is told in `faults`.

    `allocated` holds the country codes in use; without it only their range is checked.
    Without `correct` every bit error stands, as it must at an MCC: the LUT has already
    corrected what it could. `uncorrectable` passes on the LUT's word that errors remain (N in
    MF 91), which makes the message invalid.
    """
    number = parse_hex(text)
    digits = len(text)
    is_short_sgb_id = digits == sgb_id.SHORT_DIGITS and sgb_id.has_mark(number, digits)
    if not is_short_sgb_id and (form := FORMS.get(digits)):
        return fgb.decode(number, form, allocated, correct, uncorrectable)
    if is_short_sgb_id or digits in _SGB_DIGITS:
        return sgb.decode(number, digits, allocated, correct, uncorrectable)
    raise BeaconTextError(
        f"Expected 15, 22, 23, 28, 30, 36, 51 or 63 hexadecimal digits, not {digits}."
    )


def rls_listening_minute(hex_id: str) -> int:
    """The minute of the hour at which a beacon listens for its return link message (Moffset)."""
    if len(hex_id) not in (15, 23):
        raise BeaconTextError(f"Expected an ID of 15 or 23 hexadecimal digits, not {len(hex_id)}.")
    first_15_digits = parse_hex(hex_id) >> 4 * (len(hex_id) - 15)
    return remainder(first_15_digits << 16, _CRC_16) % 60
