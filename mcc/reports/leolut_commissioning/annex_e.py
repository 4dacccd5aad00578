"""The three comma-delimited files of T.005 Annex E, read and written a line at a time."""

import csv
import json
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, fields
from datetime import datetime
from pathlib import Path
from typing import Any

from mcc.reports.leolut_commissioning.observations import KnownBeacon, Pass, Solution
from mcc.reports.report_parts import ReportError
from sid_formats import parse_time

Row = Solution | Pass | KnownBeacon


@dataclass(frozen=True, slots=True)
class _Format:
    expected: str
    read: Callable[[str, datetime], object]
    """Raises ValueError."""
    picture: str = ""


def _matched(pattern: str, text: str) -> str:
    if not re.fullmatch(pattern, text, re.ASCII):
        raise ValueError(text)
    return text


def _code(pattern: str, expected: str) -> _Format:
    return _Format(expected, lambda text, _: _matched(pattern, text.upper()))


def _number(low: float, high: float, picture: str) -> _Format:
    whole = picture.endswith("d")

    def read(text: str, _: datetime) -> float:
        value = float(_matched(r"[+-]?\d+(\.0*)?" if whole else r"[+-]?(\d+\.?\d*|\.\d+)", text))
        if not low <= value <= high:
            raise ValueError(text)
        return int(value) if whole else value

    return _Format(f"a {'whole ' * whole}number from {low:g} to {high:g}", read, picture)


def _time(text: str, now: datetime) -> datetime:
    # A spreadsheet drops the first zero of the years 2001 to 2009.
    digits = _matched(r"\d{8,9}", text).zfill(9)
    return parse_time(f"{digits[:2]} {digits[2:5]} {digits[5:]}", now)


_TEXT = _Format("text", lambda text, _: text)
_TIME = _Format("a time as YYDDDhhmm", _time, "%y%j%H%M")
_FLAG = _Format("Y or N", lambda text, _: _matched("[YN]", text.upper()) == "Y")
_LUT = _code("[0-9A-Z]{4}", "four characters")
_ID = _code("[0-9A-F]{15}|0{14}[0-9]{2}", "15 hexadecimal digits")
_SATELLITE = _number(0, 999, "03d")
_LATITUDE, _LONGITUDE = _number(-90, 90, "+07.3f"), _number(-180, 180, "+08.3f")
_SECONDS = _number(-9999, 9999, "+05d")
_AXIS = _number(0, 999.9, "05.1f")


def _side(name: str) -> dict[str, _Format]:
    return {
        f"{name} Latitude": _LATITUDE,
        f"{name} Longitude": _LONGITUDE,
        f"{name} CTA": _number(-99.9, 99.9, "+05.1f"),
        f"{name} Heading": _number(0, 999, "03d"),
        f"{name} Semi-Major": _AXIS,
        f"{name} Semi-Minor": _AXIS,
    }


_LAYOUTS: dict[type[Row], dict[str, _Format]] = {
    Pass: {
        "LUT ID": _LUT,
        "Satellite ID": _SATELLITE,
        "Orbit Number": _number(0, 99999, "05d"),
        "LUT AOS Time": _TIME,
        "LUT LOS Time": _TIME,
        "Pass Scheduled": _FLAG,
        "Pass Tracked": _FLAG,
        "Solution from Pass": _FLAG,
        "Manually Scheduled": _FLAG,
    },
    Solution: {
        "LUT ID": _LUT,
        "Location Name": _TEXT,
        "Beacon ID": _ID,
        "Beacon Message": _TEXT,
        "Satellite ID": _SATELLITE,
        "A Calculated TCA": _TIME,
        "B Calculated TCA": _TIME,
        "LUT AOS Time": _TIME,
        "LUT LOS Time": _TIME,
        "Window Factor": _number(0, 9, "d"),
        "LUT TPC": _TIME,
        "Message Number": _number(0, 99999, "05d"),
        "Transmit Time": _TIME,
        "Time of First Data Point": _SECONDS,
        "Time of Last Data Point": _SECONDS,
        **_side("A"),
        "A Bias": _number(-99999.9, 99999.9, "+08.1f"),
        **_side("B"),
        "A Probability": _number(0, 100, "02d"),
        "Number of Points": _number(0, 9999, "04d"),
        "Confidence Factor": _number(0, 9, "d"),
        "Processing Sources": _code("(?!C+$)[SGC]{1,3}", "S, G or both, with or without C"),
        "GEOLUT Source": _TEXT,
        "GEOSAR Satellite": _TEXT,
        "Comments": _TEXT,
    },
    KnownBeacon: {
        "Beacon Number": _number(0, 9999, "02d"),
        "Location": _TEXT,
        "Beacon ID": _ID,
        "Latitude of Beacon": _LATITUDE,
        "Longitude of Beacon": _LONGITUDE,
        "Type": _code("UNCO|TEST|ORBI", "UNCO, TEST or ORBI"),
        "Country": _TEXT,
        "Activation Time": _TIME,
        "Deactivation Time": _TIME,
        "Actual On Time": _TIME,
        "Actual Off Time": _TIME,
        "Comments": _TEXT,
    },
}
_BY_WIDTH = {len(layout): kind for kind, layout in _LAYOUTS.items()}
_NAMES = {kind: [each.name for each in fields(kind)] for kind in _LAYOUTS}
_REQUIRED = ("lut", "hex_id", "latitude", "longitude")
_WIDTHS = "9 fields (E.2, tracking), 35 (E.3, solutions) or 12 (E.4, beacons)"


def line_of(row: Solution | KnownBeacon) -> str:
    """In ASCII, where a field with no data is one space (E.1)."""
    values = (getattr(row, name) for name in _NAMES[type(row)])
    line = ",".join(
        " " if value is None else format(value, form.picture).replace(",", " ")
        for value, form in zip(values, _LAYOUTS[type(row)].values(), strict=True)
    )
    return line.encode("ascii", "replace").decode()


def kind_of(path: Path, now: datetime) -> type[Row]:
    for row in rows_of(path, now):
        return type(row)
    raise ReportError(f"{path}: no data; expected lines of {_WIDTHS}")


def rows_of(path: Path, now: datetime) -> Iterator[Row]:
    """The first line's number of fields tells which of the three files it is."""
    kind = None
    for number, line in _lines(path):
        try:
            cells = _cells(line)
            if not any(cells) or _is_heading(cells):
                continue
            kind = kind or _BY_WIDTH.get(len(cells))
            if kind is None or len(cells) != len(_LAYOUTS[kind]):
                expected = f"{len(_LAYOUTS[kind])} fields" if kind else _WIDTHS
                raise ValueError(f"expected {expected}, not {len(cells)}")
            yield _row(kind, cells, now)
        except (ValueError, csv.Error) as error:
            raise ReportError(f"{path}, line {number}: {error}") from None


def _lines(path: Path) -> Iterator[tuple[int, str]]:
    if not path.is_file():
        raise ReportError(f"{path}: expected a file")
    with path.open("rb") as file:
        start = file.read(4)
    if start in (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"):
        raise ReportError(f"{path}: this is a workbook; save it as CSV")
    # Only names and comments may be other than ASCII, and no figure rests on them.
    with path.open(encoding=json.detect_encoding(start), errors="replace") as file:
        for number, line in enumerate(file, 1):
            if not re.match(r'\s*("?sep=|# )', line):
                yield number, line.strip("\n\x1a\0\ufeff")


def _cells(line: str) -> list[str]:
    delimiter = max(",;\t|", key=line.count)
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    if len(cells) - 1 in _BY_WIDTH and not cells[-1].strip():
        cells.pop()  # A delimiter after the last field.
    return [cell.strip() for cell in cells]


def _is_heading(cells: Sequence[str]) -> bool:
    return re.sub("[^a-z]", "", cells[0].lower()) in ("lutid", "beaconnumber")


def _row(kind: type[Row], cells: Sequence[str], now: datetime) -> Row:
    values: dict[str, Any] = {}
    columns = zip(_NAMES[kind], _LAYOUTS[kind].items(), cells, strict=True)
    for place, (name, (title, form), text) in enumerate(columns, 1):
        values[name] = None
        with suppress(ValueError):
            values[name] = form.read(text, now) if text else None
        if values[name] is None and (text or name in _REQUIRED):
            found = repr(text[:40]) if text else "a blank"
            raise ValueError(f"field {place} ({title}): expected {form.expected}, not {found}")
    for side in "ab":
        if (values.get(f"{side}_latitude") is None) != (values.get(f"{side}_longitude") is None):
            raise ValueError(f"the {side.upper()} position needs a latitude and a longitude")
    first, last = values.get("first_point_seconds"), values.get("last_point_seconds")
    if first is not None and last is not None and last < first:
        raise ValueError("the last data point lies before the first")
    return kind(**values)
