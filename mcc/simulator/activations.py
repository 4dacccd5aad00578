"""Beacons that are switched on: who they are, where, when, and what they transmit."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from math import ceil
from random import Random
from string import ascii_uppercase
from typing import NamedTuple

from mcc.beacon import Identity, Kind, Protocol, decode, encode
from mcc.distribution.geometry import Position

BURST_SECONDS = 50
CHANNELS_HZ = (0, 3000, 6000, 12000, 15000)
"""From 406.025 MHz."""


@dataclass(frozen=True, slots=True)
class Activation:
    """A beacon that stays in one place and transmits from `start` to `end`, in POSIX seconds."""

    hex_id: str
    position: Position
    start: float
    end: float
    bias_hz: float
    message: str
    located_message: str
    """What it sends from `fix_time` on. Without a GNSS receiver, the same as before."""
    fix_time: float

    def message_at(self, time: float) -> str:
        return self.located_message if time >= self.fix_time else self.message

    def bursts(self, start: float, end: float) -> list[float]:
        """The times at which it transmits, from `start` up to but not including `end`."""
        first = ceil((max(start, self.start) - self.start) / BURST_SECONDS)
        after = ceil((min(end, self.end) - self.start) / BURST_SECONDS)
        return [self.start + count * BURST_SECONDS for count in range(first, after)]


def _ship(random: Random, country: int) -> Identity:
    return Identity(mmsi=f"{country}{random.randrange(1_000_000):06}")


def _aircraft_address(random: Random, _country: int) -> Identity:
    return Identity(aircraft_address=f"{random.randrange(1, 0xFFFFFF):06X}")


def _registration(random: Random, _country: int) -> Identity:
    return Identity(registration="".join(random.choices(ascii_uppercase, k=5)))


def _certified(random: Random, _country: int) -> Identity:
    return Identity(tac=random.randint(1, 400), serial=random.randint(1, 16383))


def _national(random: Random, _country: int) -> Identity:
    return Identity(serial=random.randrange(1, 2**18))


class Model(NamedTuple):
    """A sort of beacon, and how common it is beside the others."""

    kind: Kind
    protocol: Protocol
    identity: Callable[[Random, int], Identity]
    has_gnss: bool
    weight: int = 1


MODELS = (
    Model(Kind.EPIRB, Protocol.MARITIME_USER, _ship, has_gnss=False, weight=3),
    Model(Kind.EPIRB, Protocol.MARITIME_USER, _ship, has_gnss=True),
    Model(Kind.EPIRB, Protocol.STANDARD_MMSI, _ship, has_gnss=True, weight=4),
    Model(Kind.EPIRB, Protocol.NATIONAL_LOCATION, _national, has_gnss=True),
    Model(Kind.ELT, Protocol.AVIATION_USER, _registration, has_gnss=False, weight=2),
    Model(Kind.ELT, Protocol.STANDARD_AIRCRAFT_ADDRESS, _aircraft_address, has_gnss=True, weight=2),
    Model(Kind.PLB, Protocol.SERIAL_USER, _certified, has_gnss=False),
    Model(Kind.PLB, Protocol.STANDARD_SERIAL, _certified, has_gnss=True, weight=4),
    Model(Kind.PLB, Protocol.NATIONAL_LOCATION, _national, has_gnss=True),
    Model(Kind.SHIP_SECURITY, Protocol.SHIP_SECURITY, _ship, has_gnss=True),
)


def any_model(random: Random) -> Model:
    return random.choices(MODELS, [model.weight for model in MODELS])[0]


def activate(
    random: Random, model: Model, country: int, position: Position, start: float, end: float
) -> Activation:
    identity = model.identity(random, country)
    coded = partial(encode, model.protocol, country, identity, kind=model.kind)
    message = coded(short=not model.has_gnss)
    return Activation(
        hex_id=decode(message).hex_id,
        position=position,
        start=start,
        end=end,
        bias_hz=random.choice(CHANNELS_HZ) + random.uniform(-1000, 1000),
        message=message,
        located_message=coded(position=position) if model.has_gnss else message,
        fix_time=start + random.uniform(0, 180),
    )
