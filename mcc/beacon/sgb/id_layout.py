"""The 23-digit ID, which holds some fields of the message in another order."""

from mcc.beacon.bits import Field, Pattern
from mcc.beacon.sgb.frame import COUNTRY, SERIAL, TAC, TEST, VESSEL_ID, VESSEL_ID_TYPE

DIGITS = 23
SHORT_DIGITS = 15


def _id_bits(first: int, last: int) -> Field:
    return Field(first, last, end=4 * DIGITS)


# To a first-generation decoder these say "user protocol 101", which no beacon sends.
_MARK = Pattern((_id_bits(1, 1), 1), (_id_bits(12, 14), 0b101))
_PLACES = (
    (_id_bits(2, 11), COUNTRY.field),
    (_id_bits(15, 30), TAC.field),
    (_id_bits(31, 44), SERIAL.field),
    (_id_bits(45, 45), TEST),
    (_id_bits(46, 48), VESSEL_ID_TYPE),
    (_id_bits(49, 92), VESSEL_ID),
)


def id_of(message: int) -> str:
    number = _MARK.value
    for in_id, in_message in _PLACES:
        number |= in_message.read(message) << in_id.shift
    return f"{number:023X}"


def has_mark(number: int, digits: int) -> bool:
    """Whether an ID of 15 or 23 digits is that of a second-generation beacon."""
    return _MARK.matches(_padded(number, digits))


def message_of(number: int, digits: int) -> int:
    """A message with zeros wherever the ID is silent."""
    whole = _padded(number, digits)
    return sum(in_message.place(in_id.read(whole)) for in_id, in_message in _PLACES)


def _padded(number: int, digits: int) -> int:
    return number << 4 * (DIGITS - digits)
