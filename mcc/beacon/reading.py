"""Tells by its length what a hexadecimal text is, and reads it."""

from collections.abc import Container

from mcc.beacon.bch import remainder
from mcc.beacon.fgb import decoding as fgb
from mcc.beacon.fgb.frame import FORMS
from mcc.beacon.hex_text import BeaconTextError, parse_hex
from mcc.beacon.values import Beacon

_SGB_DIGITS = (23, 51, 63)
_CRC_16 = 0x18005


def decode(text: str, *, allocated: Container[int] | None = None, correct: bool = False) -> Beacon:
    """Reads a beacon message or ID. Whatever is wrong with its bits is told in `faults`.

    `allocated` holds the country codes in use; without it only their range is checked.
    Without `correct` every bit error stands, as it must at an MCC: the LUT has already
    corrected what it could.
    """
    number = parse_hex(text)
    digits = len(text)
    if form := FORMS.get(digits):
        return fgb.decode(number, form, allocated, correct)
    if digits in _SGB_DIGITS:
        raise BeaconTextError(
            f"{digits} digits make a second-generation beacon, which is not supported."
        )
    raise BeaconTextError(f"Expected 15, 22, 28, 30 or 36 hexadecimal digits, not {digits}.")


def rls_listening_minute(hex_id: str) -> int:
    """The minute of the hour at which a beacon listens for its return link message (Moffset)."""
    if len(hex_id) not in (15, 23):
        raise BeaconTextError(f"Expected an ID of 15 or 23 hexadecimal digits, not {len(hex_id)}.")
    first_15_digits = parse_hex(hex_id) >> 4 * (len(hex_id) - 15)
    return remainder(first_15_digits << 16, _CRC_16) % 60
