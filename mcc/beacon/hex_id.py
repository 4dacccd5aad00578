"""Reads a hex ID as people type it (A.001 3.1.4)."""

import re

from mcc.beacon.contents import short_id
from mcc.beacon.decoding import decode

SGB_DIGITS = 23

_DECORATION = re.compile(r"^'|^=\"|\"$|[\s\u200b\ufeff:\u2010-\u2015-]")
_ID = re.compile(r"[0-9A-F]{15}(?:[0-9A-F]{8})?")
_SCIENTIFIC = re.compile(r"[0-9](?:[.,][0-9]+E\+?|E\+)[0-9]+")


def read_hex_id(text: str) -> str:
    """For a search: the digits as they are, in upper case. Raises ValueError."""
    digits = "".join(text.split()).upper()
    if not _ID.fullmatch(digits):
        raise ValueError("a beacon's ID has 15 or 23 hexadecimal digits")
    return digits


def looks_like_id(text: str) -> bool:
    """True as well of an ID that a spreadsheet has turned into a number."""
    digits = _bare(text)
    return bool(_ID.fullmatch(digits) or _SCIENTIFIC.fullmatch(digits))


def read_id(text: str) -> str:
    """For the register: however it was pasted, with any position defaulted. Raises ValueError."""
    digits = _bare(text)
    if _ID.fullmatch(digits):
        if len(digits) == SGB_DIGITS:
            return digits
        return short_id(digits, is_sgb=True) if is_sgb(digits) else decode(digits).defaulted_id
    shown = ascii(text.strip()[:40])
    if _SCIENTIFIC.fullmatch(digits):
        raise ValueError(
            f"the ID {shown} was turned into a number by a spreadsheet, and its digits are lost;"
            " format the column as text and enter it again"
        )
    if not digits:
        raise ValueError("the ID is missing")
    if stray := re.search("[^0-9A-F]", digits):
        raise ValueError(f"the ID {shown} has {stray[0]!a}, which is not a hexadecimal digit")
    raise ValueError(f"the ID {shown} has {len(digits)} digits, not 15 or 23")


def is_sgb(hex_id: str) -> bool:
    """Bit 1 is 1 and bits 12-14 are 101, which no first-generation protocol uses."""
    return len(hex_id) == SGB_DIGITS or int(hex_id[:4], 16) & 0x801C == 0x8014


def _bare(text: str) -> str:
    return _DECORATION.sub("", text.strip()).upper().removeprefix("0X")
