"""The sorts of transmitter that the LUTs hear, and how common each is."""

from collections.abc import Callable, Sequence
from enum import StrEnum
from random import Random
from string import ascii_uppercase
from typing import NamedTuple

from mcc.beacon import Identity, Kind, Protocol


class Role(StrEnum):
    """Why it transmits, which settles who may be told."""

    DISTRESS = "distress"
    SECURITY = "ship security"
    TEST = "test-coded"
    SELF_TEST = "self-test"
    SYSTEM = "reference"
    INTERFERER = "interferer"


def _ship(random: Random, country: int) -> Identity:
    return Identity(mmsi=f"{country}{random.randrange(1_000_000):06}")


def _aircraft_address(random: Random, _country: int) -> Identity:
    return Identity(aircraft_address=f"{random.randrange(1, 0xFFFFFF):06X}")


def _registration(random: Random, _country: int) -> Identity:
    return Identity(registration="".join(random.choices(ascii_uppercase, k=5)))


def _certified(random: Random, _country: int) -> Identity:
    return Identity(tac=random.randint(1, 400), serial=random.randint(1, 16383))


def _certified_rls_plb(random: Random, _country: int) -> Identity:
    return Identity(tac=3000 + random.randint(1, 400), serial=random.randint(1, 16383))


def _national(random: Random, _country: int) -> Identity:
    return Identity(serial=random.randrange(1, 2**18))


def _free(random: Random, _country: int) -> Identity:
    return Identity(free_bits=random.randrange(2**24))


def _station(random: Random, _country: int) -> Identity:
    return Identity(station="".join(random.choices(ascii_uppercase, k=7)))


def _nothing(_random: Random, _country: int) -> Identity:
    return Identity()


class Model(NamedTuple):
    """A sort of beacon, and how common it is beside the others."""

    kind: Kind
    protocol: Protocol | None
    """None for an interferer."""
    identity: Callable[[Random, int], Identity]
    """A second-generation beacon gets a certificate and serial number besides."""
    has_gnss: bool
    weight: int = 1
    role: Role = Role.DISTRESS
    return_link: bool = False

    @property
    def is_second_generation(self) -> bool:
        return self.protocol is Protocol.SECOND_GENERATION

    @property
    def name(self) -> str:
        if self.role is Role.INTERFERER:
            return self.role
        words = (
            "SGB" if self.is_second_generation else "FGB",
            "" if self.role is Role.DISTRESS else self.role,
            "RLS" if self.return_link else "",
            self.kind if self.kind in (Kind.EPIRB, Kind.ELT, Kind.PLB, Kind.ELT_DT) else "beacon",
        )
        return " ".join(filter(None, words))


_SGB = Protocol.SECOND_GENERATION

PLAIN_MODELS = (
    Model(Kind.EPIRB, Protocol.MARITIME_USER, _ship, False, 12),
    Model(Kind.EPIRB, Protocol.MARITIME_USER, _ship, True, 4),
    Model(Kind.EPIRB, Protocol.STANDARD_MMSI, _ship, True, 16),
    Model(Kind.EPIRB, Protocol.NATIONAL_LOCATION, _national, True, 4),
    Model(Kind.ELT, Protocol.AVIATION_USER, _registration, False, 8),
    Model(Kind.ELT, Protocol.STANDARD_AIRCRAFT_ADDRESS, _aircraft_address, True, 8),
    Model(Kind.PLB, Protocol.SERIAL_USER, _certified, False, 4),
    Model(Kind.PLB, Protocol.STANDARD_SERIAL, _certified, True, 16),
    Model(Kind.PLB, Protocol.NATIONAL_LOCATION, _national, True, 4),
    Model(Kind.SHIP_SECURITY, Protocol.SHIP_SECURITY, _ship, True, 4, Role.SECURITY),
)
"""First-generation beacons that stay in one place, and of which any one report gives an alert."""

MODELS = (
    *PLAIN_MODELS,
    Model(Kind.PLB, Protocol.RLS, _certified_rls_plb, True, 6, return_link=True),
    Model(Kind.ELT_DT, Protocol.ELT_DT, _aircraft_address, True),
    Model(Kind.EPIRB, _SGB, _ship, True, 6),
    Model(Kind.ELT, _SGB, _registration, False, 3),
    Model(Kind.PLB, _SGB, _nothing, True, 4),
    Model(Kind.PLB, _SGB, _nothing, True, 4, return_link=True),
    Model(Kind.ELT_DT, _SGB, _aircraft_address, True),
    Model(Kind.UNKNOWN, Protocol.TEST_USER, _free, False, 1, Role.TEST),
    Model(Kind.UNKNOWN, Protocol.STANDARD_TEST, _free, True, 2, Role.TEST),
    Model(Kind.UNKNOWN, Protocol.RLS, _certified, True, 1, Role.TEST, return_link=True),
    Model(Kind.ELT_DT, Protocol.ELT_DT, _nothing, True, 1, Role.TEST),
    Model(Kind.EPIRB, _SGB, _ship, True, 1, Role.TEST),
    Model(Kind.PLB, _SGB, _nothing, True, 1, Role.TEST, return_link=True),
    Model(Kind.EPIRB, Protocol.STANDARD_MMSI, _ship, True, 2, Role.SELF_TEST),
    Model(Kind.PLB, _SGB, _nothing, True, 1, Role.SELF_TEST),
    Model(Kind.SYSTEM, Protocol.ORBITOGRAPHY, _station, False, 1, Role.SYSTEM),
    Model(Kind.SYSTEM, _SGB, _nothing, True, 1, Role.SYSTEM),
    Model(Kind.UNKNOWN, None, _nothing, False, 2, Role.INTERFERER),
)


def any_model(random: Random, models: Sequence[Model] = MODELS) -> Model:
    return random.choices(models, [model.weight for model in models])[0]
