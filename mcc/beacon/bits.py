"""Bits from hexadecimal text, and their fields, numbered from 1 as the standards number them."""

from string import hexdigits


class BeaconTextError(ValueError):
    """The text has a wrong length, or a character that is not a hexadecimal digit."""


def parse_hex(text: str) -> int:
    # int() alone would also take signs, spaces, underscores and other scripts' digits.
    if rest := text.lstrip(hexdigits):
        place = len(text) - len(rest) + 1
        raise BeaconTextError(f"Character {place}, {rest[0]!a}, is not a hexadecimal digit.")
    return int(text or "0", 16)


class Field:
    """Bits `first` to `last` of a message held as one integer, whose lowest bit is bit `end`."""

    __slots__ = ("first", "largest", "last", "mask", "shift", "width")

    def __init__(self, first: int, last: int, *, end: int) -> None:
        self.first = first
        self.last = last
        self.width = last - first + 1
        self.shift = end - last
        self.largest = (1 << self.width) - 1
        self.mask = self.largest << self.shift

    def __str__(self) -> str:
        return f"bit {self.first}" if self.width == 1 else f"bits {self.first}-{self.last}"

    def read(self, message: int) -> int:
        return message >> self.shift & self.largest

    def pattern(self, message: int) -> str:
        return f"{self.read(message):0{self.width}b}"

    def place(self, value: int) -> int:
        """A message that has `value` in this field and zeros elsewhere."""
        if not 0 <= value <= self.largest:
            raise ValueError(f"{value} does not fit {self}, which hold 0 to {self.largest}")
        return value << self.shift


def bit_numbers(message: int, *, end: int) -> tuple[int, ...]:
    """The numbers of the bits that are set."""
    return tuple(n for n in range(1, end + 1) if message >> end - n & 1)


class Pattern:
    """Fixed values in some fields."""

    __slots__ = ("mask", "value")

    def __init__(self, *settings: tuple[Field, int]) -> None:
        self.mask = self.value = 0
        for field, value in settings:
            self.mask |= field.mask
            self.value |= field.place(value)

    def matches(self, message: int) -> bool:
        return message & self.mask == self.value

    def imposed_on(self, message: int) -> int:
        return message & ~self.mask | self.value
