"""Tells a file's format by its content, and opens archives without unpacking them to disk."""

import json
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path, PurePosixPath

from geosort.importing.drawing import Drawing
from geosort.importing.from_geojson import parse_geojson
from geosort.importing.from_kml import parse_kml
from geosort.importing.from_shapefile import SHAPEFILE_MAGIC, parse_shapefile
from geosort.region import MapError

MAX_BYTES = 100_000_000
_MAP_ENDINGS = (".shp", ".kml", ".geojson", ".json")


def read_drawing(file: Path) -> Drawing:
    data = _read_file(file)
    if data.startswith(b"PK"):
        return _read_archive(file)

    def beside(ending: str) -> bytes | None:
        wanted = (file.stem + ending).lower()
        found = [path for path in file.parent.iterdir() if path.name.lower() == wanted]
        return _read_file(found[0]) if found else None

    return _parse(data, beside)


def _read_file(file: Path) -> bytes:
    with file.open("rb") as stream:
        return _within_limit(file.name, stream.read(MAX_BYTES + 1))


def _within_limit(name: str, data: bytes) -> bytes:
    if len(data) > MAX_BYTES:
        raise MapError(f"{name} is over {MAX_BYTES // 1_000_000} MB; simplify the map")
    return data


def _read_archive(file: Path) -> Drawing:
    try:
        with zipfile.ZipFile(file) as archive:
            # macOS adds a hidden twin of each file.
            names = {
                name.lower(): name
                for name in archive.namelist()
                if not PurePosixPath(name).name.startswith(".")
            }

            def read(name: str) -> bytes:
                with archive.open(names[name]) as stream:
                    return _within_limit(name, stream.read(MAX_BYTES + 1))

            maps = [name for name in names if name.endswith(_MAP_ENDINGS)]
            if len(maps) != 1:
                held = ", ".join(names[name] for name in maps) or "no .shp, .kml or .geojson file"
                raise MapError(f"the archive must hold one map, and holds {held}")
            stem = maps[0].rpartition(".")[0]
            return _parse(
                read(maps[0]),
                lambda ending: read(stem + ending) if stem + ending in names else None,
            )
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise MapError(f"the archive cannot be read: {error}") from None


def _parse(data: bytes, beside: Callable[[str], bytes | None]) -> Drawing:
    if data.startswith(SHAPEFILE_MAGIC):
        return parse_shapefile(data, beside)
    start = data[:4096].decode(json.detect_encoding(data), "replace").lstrip()
    if start.startswith("<"):
        return parse_kml(data)
    if start.startswith(("{", "[")):
        return parse_geojson(data)
    raise MapError("not GeoJSON, KML, KMZ, a shapefile's .shp or a zipped shapefile")
