"""ESRI shapefiles, through the optional pyshp."""

import codecs
import json
import re
import struct
from collections.abc import Callable
from io import BytesIO
from itertools import pairwise
from typing import Any

from geosort.importing.drawing import Drawing, Feature, ring_of
from geosort.region import MapError

SHAPEFILE_MAGIC = (9994).to_bytes(4, "big")


def parse_shapefile(shp: bytes, beside: Callable[[str], bytes | None]) -> Drawing:
    """`beside` gives the file of the same name with another ending, if there is one."""
    try:
        import shapefile
    except ImportError:
        raise MapError("shapefiles need an extra: pip install 'sarsat-mcc[shapefile]'") from None

    if (dbf := beside(".dbf")) is None:
        raise MapError("its .dbf file, which has the names, is missing")
    if int.from_bytes(shp[24:28], "big") * 2 > len(shp):
        raise MapError("the .shp file is cut short")
    # The index is optional, but only it can skip what an editor left between the shapes.
    index = {"shx": BytesIO(shx)} if (shx := beside(".shx")) else {}
    encoding = _encoding(_text(beside(".cpg")))
    try:
        reader = shapefile.Reader(
            shp=BytesIO(shp), dbf=BytesIO(dbf), encoding=encoding, encodingErrors="replace", **index
        )
        shapes = list(reader.iterShapes())
        records = [reader.record(number) for number in range(len(reader))]
    except (shapefile.ShapefileException, struct.error, LookupError, ValueError) as error:
        raise MapError(f"the shapefile is damaged: {error}") from None
    if len(shapes) != len(records):
        raise MapError(f"it has {len(shapes)} shapes, but its .dbf has {len(records)} rows")
    features = [
        _feature(shape, record.as_dict())
        for shape, record in zip(shapes, records, strict=True)
        if record is not None  # A deleted row.
    ]
    return Drawing(features, _text(beside(".prj")) or None)


def _text(data: bytes | None) -> str:
    return data.decode(json.detect_encoding(data), "replace").strip() if data else ""


def _encoding(code_page: str) -> str:
    name = re.sub(r"^(ANSI|OEM) *", "", code_page.upper()) or "UTF-8"
    if name.startswith("8859"):
        name = f"iso8859-{name[4:].lstrip('-')}"
    try:
        return codecs.lookup(f"cp{name}" if name.isdigit() else name).name
    except LookupError:
        raise MapError(f"its .cpg file names an unknown code page, {code_page!r}") from None


def _feature(shape: Any, properties: dict[str, Any]) -> Feature:
    kind = shape.shapeTypeName
    feature = Feature(properties, has_points="POINT" in kind)
    try:
        if kind.startswith("POLY"):
            for start, end in pairwise([*shape.parts, len(shape.points)]):
                ring = ring_of(shape.points[start:end])
                if kind.startswith("POLYGON"):
                    feature.loose_rings.append(ring)
                else:
                    feature.add_line(ring)
    except MapError as error:
        feature.problem = str(error)
    return feature
