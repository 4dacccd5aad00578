"""Beacon IDs as people type them, and as the register keeps them (A.001 3.1.4)."""

import re
from typing import Annotated

from pydantic import AfterValidator

from mcc.beacon import decode

SGB_DIGITS = 23
SHORT_DIGITS = 15

_DECORATION = re.compile(r"^'|^=\"|\"$|[\s\u200b\ufeff:\u2010-\u2015-]")
_ID = re.compile(r"[0-9A-F]{15}(?:[0-9A-F]{8})?")
_SCIENTIFIC = re.compile(r"[0-9](?:[.,][0-9]+E\+?|E\+)[0-9]+")


def looks_like_id(text: str) -> bool:
    """True as well of an ID that a spreadsheet has turned into a number."""
    digits = _bare(text)
    return bool(_ID.fullmatch(digits) or _SCIENTIFIC.fullmatch(digits))


def read_id(text: str) -> str:
    """In upper case, with any position in it defaulted. Raises ValueError."""
    digits = _bare(text)
    if _ID.fullmatch(digits):
        if len(digits) == SGB_DIGITS:
            return digits
        return short_id(digits) if is_sgb(digits) else decode(digits).defaulted_id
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


def short_id(hex_id: str) -> str:
    """15 digits. An SGB's leave out the vessel ID, which can be programmed anew (3.1.4 b)."""
    return hex_id[:12] + "000" if is_sgb(hex_id) else hex_id


def _bare(text: str) -> str:
    return _DECORATION.sub("", text.strip()).upper().removeprefix("0X")


HexId = Annotated[str, AfterValidator(read_id)]
