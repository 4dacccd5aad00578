"""Hexadecimal text to a number, strictly."""

from string import hexdigits


class BeaconTextError(ValueError):
    """The text has a wrong length, or a character that is not a hexadecimal digit."""


def parse_hex(text: str) -> int:
    # int() alone would also take signs, spaces, underscores and other scripts' digits.
    if rest := text.lstrip(hexdigits):
        place = len(text) - len(rest) + 1
        raise BeaconTextError(f"Character {place}, {rest[0]!a}, is not a hexadecimal digit.")
    return int(text or "0", 16)
