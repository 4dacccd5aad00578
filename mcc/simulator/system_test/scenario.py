"""What the LEOLUT and the GEOLUT report (A.003 Tables I.2 and I.3), as SIT text."""

import csv
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from importlib.resources import files

from mcc.distribution.geometry import Position, travel
from sid_formats import Formats, Message, format_time

Row = dict[str, str]

START = datetime(2024, 1, 9, 12, tzinfo=UTC)
ORBIT = timedelta(minutes=101)
LEO_SPACECRAFT = "012"
GEO_SPACECRAFT = "216"


def read_table(name: str) -> list[Row]:
    return list(csv.DictReader(files(__package__).joinpath(name).read_text().splitlines()))


def leolut_reports(formats: Formats, mcc_id: str) -> Iterator[tuple[Row, str]]:
    rows = sorted(read_table("leolut.csv"), key=lambda row: int(row["pass"]))
    for number, row in enumerate(rows, 1):
        pass_number = int(row["pass"])
        time = START + pass_number * ORBIT + timedelta(seconds=10 * number)
        doppler = {}
        if row["doppler_latitude"]:
            true = Position(float(row["doppler_latitude"]), float(row["doppler_longitude"]))
            # The standard gives no image. This one differs each pass, and lies in the same
            # country so that it adds no destination.
            image = travel(true, 340, 60 + 60 * pass_number)
            doppler = _doppler_fields(formats, true, image)
        yield row, _sit(formats, mcc_id, number, LEO_SPACECRAFT, time, row, doppler)


def geolut_reports(formats: Formats, mcc_id: str) -> Iterator[tuple[Row, str]]:
    for number, row in enumerate(read_table("geolut.csv"), 1):
        time = START + timedelta(minutes=10 * number)
        yield row, _sit(formats, mcc_id, number, GEO_SPACECRAFT, time, row, {})


def _doppler_fields(formats: Formats, a: Position, b: Position) -> Row:
    fields = {
        "local_flag": "+",
        "band": "4",
        "window_factor": "0",
        "iterations": "3",
        "cross_track_angle": "02.000",
        "second_source": "0000",
    }
    for side, position in (("a", a), ("b", b)):
        values = {
            "status": "+",
            "area": "000",
            "latitude": formats.format("latitude", position.latitude),
            "longitude": formats.format("longitude", position.longitude),
            "ellipse_angle": "090",
            "ellipse_major": "002.0",
            "ellipse_minor": "001.0",
            "probability": "50",
            "next_visibility": "00 000 0000",
            "confidence": "4",
            "residual": "001.0 001.0",
        }
        fields |= {f"{side}_{name}": value for name, value in values.items()}
    return fields


def _sit(
    formats: Formats,
    mcc_id: str,
    number: int,
    spacecraft: str,
    time: datetime,
    row: Row,
    doppler: Row,
) -> str:
    lut_id = f"{mcc_id[:3]}1"
    header = {
        "number": f"{number:05}",
        "original_number": "00000",
        "sender": lut_id,
        "transmit_time": format_time(time + timedelta(minutes=5)),
        "destination": mcc_id,
        "spacecraft": spacecraft,
    }
    solution = {
        "source": lut_id,
        "bias": "+00000.0",
        "bias_deviation": "001.0",
        "drift": "+00.00",
        "time": format_time(time, seconds=True),
        "points": "10" if doppler else "02",
        "beacon_message": row["beacon_message"],
        **doppler,
    }
    return formats.write(Message(125 if doppler else 122, header, (solution,)))
