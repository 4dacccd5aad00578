"""What all first-generation messages share. A message is an integer that ends with bit 144."""

from typing import NamedTuple

from mcc.beacon.bch import Bch
from mcc.beacon.bits import Field

LAST_BIT = 144


def bits(first: int, last: int | None = None) -> Field:
    return Field(first, last or first, end=LAST_BIT)


BIT_SYNC = bits(1, 15)
FRAME_SYNC = bits(16, 24)
LONG_FORMAT = bits(25)
USER_FLAG = bits(26)
COUNTRY = bits(27, 36)
HEX_ID = bits(26, 85)
LONG_PART = bits(113, 144)

NORMAL_SYNC = 0b000101111
SELF_TEST_SYNC = 0b011010000


class Form(NamedTuple):
    """The bits that a hexadecimal text holds."""

    first: int
    last: int


FORMS = {
    15: Form(26, 85),
    22: Form(25, 112),
    28: Form(1, 112),
    30: Form(25, 144),
    36: Form(1, 144),
}
"""By the number of digits."""


class ProtectedField:
    """Data bits, and the BCH parity that follows them."""

    def __init__(self, *, data: Field, parity: Field, generator: int, corrects: int) -> None:
        self._data = data
        self._parity = parity
        self._word = bits(data.first, parity.last)
        self._code = Bch(length=self._word.width, generator=generator, corrects=corrects)

    def intact(self, message: int) -> bool:
        return not self._code.syndrome(self._word.read(message))

    def sealed(self, message: int) -> int:
        """The message with this field's parity, which must be zeros so far, filled in."""
        return message | self._parity.place(self._code.parity(self._data.read(message)))

    def corrected(self, message: int) -> int:
        """The message with this field mended, or as it is if that cannot be done."""
        return message ^ self._word.place(self._code.errors(self._word.read(message)) or 0)


PDF_1 = ProtectedField(data=bits(25, 85), parity=bits(86, 106), generator=0x26D9E3, corrects=3)
PDF_2 = ProtectedField(data=bits(107, 132), parity=bits(133, 144), generator=0x1539, corrects=2)
