"""The fields of one solution as an alert."""

from collections.abc import Container, Mapping
from datetime import datetime

from mcc.beacon import Beacon, decode
from mcc.distribution.alert import (
    Alert,
    Computed,
    Detection,
    Doa,
    Doppler,
    Encoded,
    Received,
    Subject,
    System,
)
from mcc.distribution.geometry import Position
from mcc.messages.sit_numbers import SUBJECTS
from sid_formats import Formats, Message, parse_time

Fields = Mapping[str, str]

FIRST_GEOSTATIONARY_SPACECRAFT = 200
SUBJECTS_THAT_CONFIRM = (Subject.CONFIRMATION, Subject.RETURN_LINK)


class AlertReader:
    def __init__(self, formats: Formats, country_codes: Container[int]) -> None:
        self._number = formats.number
        self._country_codes = country_codes

    def read(
        self, message: Message, fields: Fields, now: datetime, sending_mcc: str | None
    ) -> Alert:
        beacon = decode(
            fields["beacon_message"],
            allocated=self._country_codes,
            uncorrectable=fields.get("bch_errors") == "N",
        )
        detection = _detection(message, fields, now)
        computed = self._computed(fields, detection)
        # A LUT cannot confirm, whatever it writes in MF 24.
        subject = SUBJECTS[message.sit]
        may_confirm = sending_mcc and subject in SUBJECTS_THAT_CONFIRM
        return Alert(
            beacon,
            fields["beacon_message"],
            detection,
            fields["source"],
            computed,
            _encoded(beacon, detection),
            _marked_confirmed(fields, computed) if computed and may_confirm else None,
            subject,
            sending_mcc,
            as_received(message, fields),
        )

    def positions(self, message: Message, fields: Fields, now: datetime) -> Computed | None:
        """Of a solution with no beacon message: an interferer's."""
        return self._computed(fields, _detection(message, fields, now))

    def _computed(self, fields: Fields, detection: Detection) -> Computed | None:
        if "a_latitude" in fields:
            (spacecraft,) = detection.satellites
            return Doppler(
                _position(fields, "a_"),
                _position(fields, "b_"),
                detection.last,
                spacecraft,
                self._number("bias_deviation", fields["bias_deviation"]),
                int(fields["window_factor"]),
                self._number("a_ellipse_minor", fields["a_ellipse_minor"]),
            )
        if "latitude" in fields:
            error_km = self._number("expected_error", fields["expected_error"])
            position = _position(fields, "")
            return Doa(position, detection.first, detection.last, detection.satellites, error_km)
        return None


def as_received(message: Message, fields: Fields) -> Received:
    return Received(message.sit, message.header["sender"], message.header.get("spacecraft"), fields)


def _detection(message: Message, fields: Fields, now: datetime) -> Detection:
    time = parse_time(fields["time"], now)
    if "last_time" in fields:
        first, last = sorted((time, parse_time(fields["last_time"], now)))
        satellites = frozenset(int(each) for each in fields["satellites"].split() if each != "000")
        return Detection(System.MEOSAR, first, last, satellites)
    spacecraft = int(message.header["spacecraft"])
    # Combined LEOSAR and GEOSAR processing counts as LEOSAR (A.001 3.2.9).
    low = spacecraft < FIRST_GEOSTATIONARY_SPACECRAFT or "a_latitude" in fields
    return Detection(System.LEOSAR if low else System.GEOSAR, time, time, frozenset((spacecraft,)))


def _position(fields: Fields, side: str) -> Position:
    return Position(float(fields[f"{side}latitude"]), float(fields[f"{side}longitude"]))


def _encoded(beacon: Beacon, detection: Detection) -> Encoded | None:
    own = beacon.position
    if own is None:
        return None
    coarse = Position(*own.coarse) if own.coarse else None
    return Encoded(Position(own.latitude, own.longitude), detection.last, own.refined, coarse)


def _marked_confirmed(fields: Fields, computed: Computed) -> Position | None:
    if isinstance(computed, Doa):
        return computed.position if fields["status"] == "+" else None
    return {"+-": computed.a, "-+": computed.b}.get(fields["a_status"] + fields["b_status"])
