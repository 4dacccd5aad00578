"""A LUT's solutions as SIT text."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime

from mcc.beacon import decode, with_frame_sync
from mcc.distribution.alert import System
from mcc.distribution.geometry import Position
from mcc.network import Mcc
from mcc.simulator.beacons.models import Role
from mcc.simulator.luts.solving import DopplerFix, Fix, Solution, expected_error_km
from sid_formats import Formats, Message, format_time

LAST_NUMBER = 99999
SARP_BAND = 4
LIST_LENGTH = 17
SECOND_GENERATION_SITS = 200
"""SIT 322 is the counterpart of SIT 122, and so on."""
INTERFERER_SITS = {125: 121, 145: 141}

# Text goes on the wire as it is; a number, or None for "not available", is formatted first.
Values = Mapping[str, str | float | None]


@dataclass(frozen=True, slots=True)
class FeedMessage:
    """One SIT from a LUT, with the truth behind it."""

    name: str
    """The name of its file, as for FTP."""
    text: str
    hex_id: str
    """The beacon's own ID, even where bit errors have spoilt it. Empty for an interferer."""
    position: Position
    """Where the beacon really is."""
    lut: str
    """The sender's name."""


class SitWriter:
    """Writes to one MCC. Each LUT numbers its own messages."""

    def __init__(self, formats: Formats, mcc: Mcc) -> None:
        self._formats = formats
        self._mcc = mcc
        self._numbers: dict[str, int] = {}

    def write(self, solution: Solution, now: datetime) -> FeedMessage:
        lut = solution.lut
        number = self._numbers[lut.id] = self._numbers.get(lut.id, 0) % LAST_NUMBER + 1
        header = {
            "number": number,
            "original_number": None,
            "sender": lut.id,
            "transmit_time": format_time(now),
            "destination": self._mcc.id,
        }
        if lut.system is not System.MEOSAR:
            header["spacecraft"] = solution.satellites[0]
        sit, values = _body(solution, self._mcc.id[:3])
        text = self._formats.write(Message(sit, self._wire(header), (self._wire(values),)))
        name = f"{lut.name}_{self._mcc.name}_{number:05}.TXT"
        beacon = solution.activation
        return FeedMessage(name, text, beacon.hex_id, beacon.position_at(solution.last), lut.name)

    def _wire(self, values: Values) -> dict[str, str]:
        return {
            key: value if isinstance(value, str) else self._formats.format(key, value)
            for key, value in values.items()
        }


def _body(solution: Solution, area: str) -> tuple[int, Values]:
    sit, values = _measurements(solution, area)
    model, reception = solution.activation.model, solution.reception
    message, is_meo = reception.message, solution.lut.system is System.MEOSAR
    if model.role is Role.INTERFERER:
        sweep = {} if is_meo else {"sidebands": 0, "sweep_period": 0, "sweep_deviation": 0}
        counted = {key: value for key, value in values.items() if is_meo or key != "points"}
        return INTERFERER_SITS[sit], {**counted, **sweep}
    if model.is_second_generation:
        own = {
            "beacon_message": message,
            "bch_errors": "N" if reception.is_damaged else str(reception.corrected),
            "hex_id": decode(message).hex_id,
            **({"antennas": " ".join(["000000"] * LIST_LENGTH)} if is_meo else {}),
        }
        return sit + SECOND_GENERATION_SITS, {**values, **own}
    if is_meo:
        message = with_frame_sync(message, self_test=model.role is Role.SELF_TEST)
    return sit, {**values, "beacon_message": message}


def _measurements(solution: Solution, area: str) -> tuple[int, Values]:
    """The LUT does no geosorting: it gives every position its own MCC's service area."""
    common: Values = {
        "source": solution.lut.id,
        "bias": solution.bias_hz,
        "bias_deviation": 8 / solution.bursts**0.5,
        "drift": 0,
        "time": _time(solution.first),
        "points": solution.bursts,
    }
    match solution.location:
        case DopplerFix() as doppler:
            return 125, {**common, **_doppler(doppler, solution.stored, area)}
        case Fix() as fix:
            return 145, {**common, **_meo(solution), **_doa(fix, area)}
    if solution.lut.system is System.MEOSAR:
        return 142, {**common, **_meo(solution)}
    return 122, common


def _time(seconds: float) -> str:
    return format_time(datetime.fromtimestamp(seconds, UTC), seconds=True)


def _located(fix: Fix, status: str, area: str) -> Values:
    return {
        "status": status,
        "area": area,
        "latitude": fix.position.latitude,
        "longitude": fix.position.longitude,
        "ellipse_angle": fix.angle_degrees,
        "ellipse_major": fix.major_km,
        "ellipse_minor": fix.minor_km,
    }


def _doppler(doppler: DopplerFix, stored: bool, area: str) -> Values:
    values: dict[str, str | float | None] = {
        "local_flag": "-" if stored else "+",
        "band": SARP_BAND,
        "window_factor": doppler.window_factor,
        "iterations": 3,
        "cross_track_angle": doppler.cross_track_degrees,
        "second_source": None,
    }
    sides = (("a", doppler.a, doppler.a_percent), ("b", doppler.b, 100 - doppler.a_percent))
    for side, fix, percent in sides:
        own = {"probability": percent, "next_visibility": None, "confidence": None}
        for key, value in {**_located(fix, "+", area), **own, "residual": None}.items():
            values[f"{side}_{key}"] = value
    return values


def _meo(solution: Solution) -> Values:
    satellites = (*solution.satellites, *[0] * LIST_LENGTH)[:LIST_LENGTH]
    return {
        "last_time": _time(solution.last),
        "carrier_to_noise": None,
        "networked_channels": 0,
        "channels": len(solution.satellites),
        "packets": len(solution.satellites) * solution.bursts,
        "satellites": " ".join(f"{number:03}" for number in satellites),
    }


def _doa(fix: Fix, area: str) -> Values:
    unknown = dict.fromkeys(("quality", "altitude", "indicator"))
    return {**_located(fix, "-", area), "expected_error": expected_error_km(fix), **unknown}
