"""Beacon messages and IDs. The first byte chooses how many digits are read from the rest."""

import json
from collections.abc import Iterator
from contextlib import suppress
from random import Random

from mcc.beacon import BeaconTextError, decode, with_bch
from mcc.beacon.description import describe, summary
from mcc.beacon.fgb.frame import FORMS, LAST_BIT, LONG_FORMAT, PDF_1, PDF_2, bits
from mcc.distribution.geometry import Position
from mcc.simulator.beacons.bursts import Moment, Transmitter
from mcc.simulator.beacons.models import MODELS

LENGTHS = (15, 22, 23, 28, 30, 36, 51, 63)


def seeds() -> Iterator[bytes]:
    random = Random(1)
    for burst, model in enumerate((each for each in MODELS if each.protocol), 1):
        moment = Moment(
            time=1_741_608_000,
            seconds_on=600,
            burst=burst,
            position=Position(45, 3) if model.has_gnss else None,
            is_acknowledged=False,
            is_cancelling=False,
        )
        message = Transmitter.coded(random, model, 227).message(moment)
        longer = with_bch(message) if len(message) == 51 else f"FFFE2F{message}"
        yield from map(_input, (message, longer, decode(message).hex_id))


def mutate(data: bytes, random: Random) -> bytes:
    return _input(changed(_digits(data), random)) + data[33:40]


def changed(digits: str, random: Random) -> str:
    """With a run of bits replaced, and mostly good parity: bad parity hides all that is behind."""
    width = random.choice((1, 1, 2, 3, 4, 6, 8, 10, 20, 44))
    mask = (1 << width) - 1 << random.randrange(4 * len(digits) - width + 1)
    new = random.choice((0, mask, random.getrandbits(4 * len(digits))))
    number = int(digits, 16) & ~mask | new & mask
    if len(digits) > 15 and (form := FORMS.get(len(digits))) and random.random() < 0.9:
        message = PDF_1.sealed(_cleared(number << LAST_BIT - form.last, 86, 106))
        if LONG_FORMAT.read(message):
            message = PDF_2.sealed(_cleared(message, 133, 144))
        number = message >> LAST_BIT - form.last
    return f"{number:0{len(digits)}X}"


def take(data: bytes) -> None:
    for text in (_digits(data), data.decode("latin-1")):
        description = describe(text, {227: "France", 211: "Germany"})
        json.dumps(description, allow_nan=False)
        summary(description)
        with suppress(BeaconTextError):
            if position := decode(text).position:
                assert abs(position.latitude) <= 90
                assert abs(position.longitude) <= 180


def _cleared(message: int, first: int, last: int) -> int:
    field = bits(first, last)
    return message ^ field.place(field.read(message))


def _digits(data: bytes) -> str:
    length = LENGTHS[sum(data[:1]) % len(LENGTHS)]
    return data[1:].hex()[:length].ljust(length, "0")


def _input(digits: str) -> bytes:
    return bytes([LENGTHS.index(len(digits))]) + bytes.fromhex(digits + "0" * (len(digits) % 2))
