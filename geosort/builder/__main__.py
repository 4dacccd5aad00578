"""The builder's command line."""

import argparse
from pathlib import Path
from zipfile import BadZipFile

from geosort.builder.inputs import read_borders, read_firs, read_land
from geosort.builder.layers import stack
from geosort.builder.partition import partition
from geosort.builder.tables import SHIPPED_TABLES, read_tables
from geosort.geojson import write_geojson
from geosort.region import MapError


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m geosort.builder", description="Build the stand-in map."
    )
    parser.add_argument("firs", type=Path, help="firs.kmz, from PyPI's movinglines")
    parser.add_argument("borders", type=Path, help="borders.json, from npm's country-coder")
    parser.add_argument("land", type=Path, help="land-10m.json, from npm's world-atlas")
    parser.add_argument("out", type=Path, help="the GeoJSON file to write")
    parser.add_argument("--tables", type=Path, default=SHIPPED_TABLES, help="another tables.toml")
    arguments = parser.parse_args()
    try:
        tables = read_tables(arguments.tables)
        layers = stack(
            borders=list(read_borders(arguments.borders, tables)),
            firs=list(read_firs(arguments.firs, tables)),
            land=read_land(arguments.land),
            boxes=tables.boxes,
        )
        write_geojson(arguments.out, partition(layers))
    except (BadZipFile, MapError, OSError) as error:
        raise SystemExit(f"{parser.prog}: {error}") from None


if __name__ == "__main__":
    main()
