"""Encoded positions. All arithmetic is in whole arc-seconds, north and east positive."""

from dataclasses import dataclass
from math import floor

from mcc.beacon.bits import Field, Pattern
from mcc.beacon.contents import EncodedPosition
from mcc.beacon.fgb.elt_dt import ROTATING_FIELD
from mcc.beacon.fgb.frame import bits

DEGREE = 3600
MINUTE = 60
FINE_STEP = 4


def _nearest(degrees: float, step: int) -> int:
    """The magnitude in arc-seconds, rounded to the step, halves upward."""
    return floor(abs(degrees) * DEGREE / step + 0.5) * step


class Angle:
    """A hemisphere flag, then fields that each count some number of arc-seconds."""

    def __init__(self, negative: Field, *parts: tuple[Field, int]) -> None:
        self.negative = negative
        self.parts = parts
        self.step = parts[-1][1]
        (largest, _), *smaller = parts
        self.default = ((negative, 0), (largest, largest.largest), *((f, 0) for f, _ in smaller))
        self.default_value = self.read(Pattern(*self.default).value)

    def read(self, message: int) -> int:
        magnitude = 0
        for field, unit in self.parts:
            magnitude += (message >> field.shift & field.largest) * unit
        return -magnitude if message & self.negative.mask else magnitude

    def write(self, degrees: float) -> int:
        message = self.negative.place(degrees < 0)
        rest = _nearest(degrees, self.step)
        for field, unit in self.parts:
            count, rest = divmod(rest, unit)
            message |= field.place(count)
        return message


@dataclass(frozen=True, slots=True)
class Offset:
    """What PDF-2 adds to the magnitude of a coarse angle."""

    plus: Field
    minutes: Field
    seconds: Field
    most_minutes: int

    def read(self, message: int, coarse: Angle) -> int | None:
        """The change to the signed angle. None for the default, and for a part out of range."""
        minutes = message >> self.minutes.shift & self.minutes.largest
        seconds = (message >> self.seconds.shift & self.seconds.largest) * FINE_STEP
        if minutes > self.most_minutes or seconds >= MINUTE:
            return None
        size = minutes * MINUTE + seconds
        if not message & self.plus.mask:
            size = -size
        return -size if message & coarse.negative.mask else size

    def write(self, degrees: float, coarse: Angle) -> int:
        change = _nearest(degrees, FINE_STEP) - _nearest(degrees, coarse.step)
        minutes, seconds = divmod(abs(change), MINUTE)
        return (
            self.plus.place(change >= 0)
            | self.minutes.place(minutes)
            | self.seconds.place(seconds // FINE_STEP)
        )

    def default(self) -> int:
        return self.plus.mask | self.seconds.mask


class LocationLayout:
    """A coarse position in PDF-1, and offsets from it in PDF-2."""

    def __init__(
        self,
        latitude: Angle,
        longitude: Angle,
        offsets: tuple[Offset, Offset],
        reach_minutes: int,
        no_offsets_if: Pattern | None = None,
    ) -> None:
        self._latitude = latitude
        self._longitude = longitude
        self._latitude_offset, self._longitude_offset = offsets
        # Older beacons do not pick the nearest coarse point, so all that an offset can reach
        # is in doubt without one.
        self._reach = reach_minutes * MINUTE
        self._no_offsets_if = no_offsets_if
        self.default = Pattern(*latitude.default, *longitude.default)

    def read(self, message: int, pdf2_usable: bool) -> EncodedPosition | None:
        """The position as sent, even beyond 90 or 180 degrees."""
        latitude = self._latitude.read(message)
        longitude = self._longitude.read(message)
        no_latitude = latitude == self._latitude.default_value
        no_longitude = longitude == self._longitude.default_value
        # A default on one axis does not excuse an impossible value on the other.
        if no_latitude and (no_longitude or abs(longitude) <= 180 * DEGREE):
            return None
        if no_longitude and abs(latitude) <= 90 * DEGREE:
            return None
        coarse = (latitude / DEGREE, longitude / DEGREE)
        if pdf2_usable and not (self._no_offsets_if and self._no_offsets_if.matches(message)):
            north = self._latitude_offset.read(message, self._latitude)
            east = self._longitude_offset.read(message, self._longitude)
            # One unusable part spoils both offsets (A.001 4.2.1.1.4).
            if north is not None and east is not None:
                latitude += north
                longitude += east
                return EncodedPosition(
                    latitude / DEGREE, longitude / DEGREE, True, coarse, FINE_STEP // 2
                )
        return EncodedPosition(*coarse, False, coarse, self._reach)

    def write_coarse(self, position: tuple[float, float] | None) -> int:
        if position is None:
            return self.default.value
        return self._latitude.write(position[0]) | self._longitude.write(position[1])

    def write_offsets(self, position: tuple[float, float] | None) -> int:
        if position is None:
            return self._latitude_offset.default() | self._longitude_offset.default()
        north = self._latitude_offset.write(position[0], self._latitude)
        return north | self._longitude_offset.write(position[1], self._longitude)


class UserLocationLayout:
    """The whole position in PDF-2."""

    default = Pattern()  # The ID holds no position.

    def __init__(self, latitude: Angle, longitude: Angle) -> None:
        self._latitude = latitude
        self._longitude = longitude

    def read(self, message: int, pdf2_usable: bool) -> EncodedPosition | None:
        if not pdf2_usable:
            return None
        latitude = self._read_angle(self._latitude, message, 90)
        longitude = self._read_angle(self._longitude, message, 180)
        if latitude is None or longitude is None:
            return None
        half_step = self._latitude.step // 2
        return EncodedPosition(latitude / DEGREE, longitude / DEGREE, True, None, half_step)

    @staticmethod
    def _read_angle(angle: Angle, message: int, most_degrees: int) -> int | None:
        # A part out of range, as in the default, costs only the position (A.001 4.2.1.1.4).
        (degrees, _), (minutes, step) = angle.parts
        whole, fraction = degrees.read(message), minutes.read(message) * step
        if whole > most_degrees or fraction >= DEGREE:
            return None
        magnitude = whole * DEGREE + fraction
        return -magnitude if message & angle.negative.mask else magnitude

    def write(self, position: tuple[float, float] | None) -> int:
        if position is None:
            return Pattern(*self._latitude.default, *self._longitude.default).value
        return self._latitude.write(position[0]) | self._longitude.write(position[1])


USER_LOCATION = UserLocationLayout(
    Angle(bits(108), (bits(109, 115), DEGREE), (bits(116, 119), 4 * MINUTE)),
    Angle(bits(120), (bits(121, 128), DEGREE), (bits(129, 132), 4 * MINUTE)),
)
STANDARD = LocationLayout(
    Angle(bits(65), (bits(66, 74), 15 * MINUTE)),
    Angle(bits(75), (bits(76, 85), 15 * MINUTE)),
    (
        Offset(bits(113), bits(114, 118), bits(119, 122), most_minutes=30),
        Offset(bits(123), bits(124, 128), bits(129, 132), most_minutes=30),
    ),
    reach_minutes=30,
)
NATIONAL = LocationLayout(
    Angle(bits(59), (bits(60, 66), DEGREE), (bits(67, 71), 2 * MINUTE)),
    Angle(bits(72), (bits(73, 80), DEGREE), (bits(81, 85), 2 * MINUTE)),
    (
        Offset(bits(113), bits(114, 115), bits(116, 119), most_minutes=3),
        Offset(bits(120), bits(121, 122), bits(123, 126), most_minutes=3),
    ),
    reach_minutes=4,
    no_offsets_if=Pattern((bits(110), 0)),
)
_HALF_DEGREES = (
    Angle(bits(67), (bits(68, 75), 30 * MINUTE)),
    Angle(bits(76), (bits(77, 85), 30 * MINUTE)),
    (
        Offset(bits(115), bits(116, 119), bits(120, 123), most_minutes=15),
        Offset(bits(124), bits(125, 128), bits(129, 132), most_minutes=15),
    ),
)
RLS = LocationLayout(*_HALF_DEGREES, reach_minutes=15)
ELT_DT = LocationLayout(*_HALF_DEGREES, reach_minutes=15, no_offsets_if=ROTATING_FIELD)
