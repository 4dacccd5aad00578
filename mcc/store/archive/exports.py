"""Found messages as CSV and GeoJSON, a page at a time."""

import csv
import io
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields
from datetime import datetime

from pydantic import TypeAdapter

from mcc.store.archive.records import FoundMessage

Pages = Iterable[Sequence[FoundMessage]]

_COLUMNS = [each.name for each in fields(FoundMessage) if each.name not in ("positions", "cause")]
_SOURCES = ("doppler_a", "doppler_b", "doa", "encoded")
_AXES = ("latitude", "longitude")
_MESSAGE = TypeAdapter(FoundMessage)
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
# A spreadsheet may split cells at a semicolon, whatever the quotes say.
INNER_FORMULA = re.compile(r"(?<=;)(?=[\s\"]*[=+\-@])")
_CONVERTED = re.compile(r"(?i)(true|false)$|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\W?\d")


def as_csv(pages: Pages) -> Iterator[str]:
    places = (f"{source}_{axis}" for source in _SOURCES for axis in _AXES)
    yield _lines([[*_COLUMNS, *places, "cause"]])  # A new column goes last, so that none moves.
    for page in pages:
        yield _lines(map(_cells, page))


def as_geojson(pages: Pages) -> Iterator[str]:
    """One feature a position. A message with none has one feature, with no geometry."""
    yield '{"type": "FeatureCollection", "features": ['
    separator = "\n"
    for page in filter(None, pages):
        yield separator + ",\n".join(feature for each in page for feature in _features(each))
        separator = ",\n"
    yield "\n]}\n"


def _features(message: FoundMessage) -> Iterator[str]:
    properties = _MESSAGE.dump_python(message, mode="json")
    for position in properties.pop("positions") or [{}]:
        geometry = None
        if position:
            point = [position.pop("longitude"), position.pop("latitude")]
            geometry = {"type": "Point", "coordinates": point}
        feature = {"type": "Feature", "geometry": geometry, "properties": properties | position}
        yield json.dumps(feature)


def _lines(rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def _cells(message: FoundMessage) -> list[object]:
    at: dict[str, object] = {each.source: each for each in message.positions}
    return [
        *(_cell(getattr(message, name)) for name in _COLUMNS),
        *(getattr(at.get(source), axis, None) for source in _SOURCES for axis in _AXES),
        _cell(message.cause),
    ]


def _cell(value: object) -> object:
    """An apostrophe goes before text that could be taken for a formula, a number or a date."""
    if isinstance(value, datetime):
        return value.isoformat().replace("+00:00", "Z")
    if not isinstance(value, str) or not value:
        return value
    text = INNER_FORMULA.sub("'", _CONTROLS.sub(" ", value))
    return text if text[0].isalpha() and not _CONVERTED.match(text) else f"'{text}"
