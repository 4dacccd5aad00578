"""The encoded position: on each axis a hemisphere flag and a magnitude."""

from math import floor
from typing import NamedTuple

from mcc.beacon.bits import Field
from mcc.beacon.contents import EncodedPosition
from mcc.beacon.sgb.frame import bits

_STEPS_A_DEGREE = 32768
_UNCERTAINTY_SECONDS = 1
"""Half a step, 0.055 arc-seconds, rounded up."""


class _Axis(NamedTuple):
    name: str
    negative: Field
    magnitude: Field
    limit: int
    default: int
    """With the flag clear it means "no fix yet"; with it set, "cannot locate itself"."""

    def read(self, message: int) -> float | None:
        steps = self.magnitude.read(message)
        if steps == self.default:
            return None
        return (-steps if self.negative.read(message) else steps) / _STEPS_A_DEGREE

    def write(self, degrees: float) -> int:
        if not abs(degrees) <= self.limit:
            raise ValueError(f"position: {self.name} {degrees} is not within {self.limit} degrees")
        steps = floor(abs(degrees) * _STEPS_A_DEGREE + 0.5)
        return self.negative.place(degrees < 0) | self.magnitude.place(steps)

    def fault(self, message: int) -> str | None:
        degrees = self.read(message)
        if degrees is None or abs(degrees) <= self.limit:
            return None
        return f"The encoded {self.name}, {degrees:.5f}, is beyond {self.limit} degrees."


LATITUDE = _Axis("latitude", bits(44), bits(45, 66), 90, 0b1111111_000001111100000)
LONGITUDE = _Axis("longitude", bits(67), bits(68, 90), 180, 0b11111111_111110000011111)
_NO_FIX = sum(axis.magnitude.place(axis.default) for axis in (LATITUDE, LONGITUDE))


def read_position(message: int) -> EncodedPosition | None:
    latitude, longitude = LATITUDE.read(message), LONGITUDE.read(message)
    if latitude is None or longitude is None:
        return None
    return EncodedPosition(
        latitude, longitude, refined=True, coarse=None, uncertainty_seconds=_UNCERTAINTY_SECONDS
    )


def write_position(position: tuple[float, float] | None) -> int:
    if position is None:
        return _NO_FIX
    return LATITUDE.write(position[0]) | LONGITUDE.write(position[1])
