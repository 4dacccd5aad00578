"""Ships' identities, which only first-generation beacons code in these ways."""

import re

from mcc.beacon.baudot import BAUDOT, BCD, UNASSIGNED
from mcc.beacon.fgb.frame import COUNTRY, bits
from mcc.beacon.slots import Slot, Text


def _last_six_digits(mmsi: str) -> str:
    if not re.fullmatch("[0-9]{9}", mmsi):
        raise ValueError(f"{mmsi!r} is not nine digits")
    return mmsi[3:]


def _full_mmsi(message: int, last_six: str) -> str | None:
    mmsi = f"{COUNTRY.read(message):03}{last_six}"
    return mmsi if len(mmsi) == 9 else None


class BinaryMmsi(Slot):
    """The last six digits as one number. The country code supplies the first three."""

    def read(self, message: int) -> str | None:
        return _full_mmsi(message, f"{self.field.read(message):06}")

    def code(self, value: str) -> int:
        return int(_last_six_digits(value))


class BaudotMmsi(Text):
    """The last six digits as characters. The country code supplies the first three."""

    def is_present(self, message: int) -> bool:
        return self.characters(message).isdigit()

    def read(self, message: int) -> str | None:
        return _full_mmsi(message, self.characters(message))

    def code(self, value: str) -> int:
        return super().code(_last_six_digits(value))

    def fault(self, message: int) -> None:
        return None  # Anything but six digits is a call sign.


class RadioCallSign(Text):
    """Four Baudot characters and three decimal digits, left-justified."""

    _HEAD = bits(40, 63)
    _TAIL = bits(64, 75)

    def characters(self, message: int) -> str:
        head = BAUDOT.text(self._HEAD.read(message), self._HEAD.width)
        return head + BCD.text(self._TAIL.read(message), self._TAIL.width)

    def code(self, value: str) -> int:
        if len(value) > 7:
            raise ValueError(f"{value!r} has more than 7 characters")
        text = value.ljust(7)
        return BAUDOT.number(text[:4]) << self._TAIL.width | BCD.number(text[4:])

    def fault(self, message: int) -> str | None:
        place = self.characters(message).find(UNASSIGNED)
        if place < 0:
            return None
        alphabet, field = (BAUDOT, self._HEAD) if place < 4 else (BCD, self._TAIL)
        return f"There is an unassigned {alphabet.name} code in {field}."
