"""The builder's tables. `tables.toml` explains each."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import shapely

from geosort.region import MapError, Region

SHIPPED_TABLES = Path(__file__).with_name("tables.toml")


@dataclass(frozen=True, slots=True)
class Tables:
    listed: frozenset[str]
    left_to_fir: frozenset[str]
    territory_groups: frozenset[str]
    part_of: Mapping[str, str]
    prefix_regions: Mapping[str, str]
    boxes: tuple[Region, ...]

    def region_of_fir(self, icao_code: str) -> str:
        for length in range(len(icao_code), 0, -1):
            if region := self.prefix_regions.get(icao_code[:length]):
                return region
        raise MapError(f"FIR {icao_code!r} matches none of fir_prefixes")


def read_tables(file: Path) -> Tables:
    data = tomllib.loads(file.read_text(encoding="utf-8"))
    return Tables(
        listed=frozenset(data["listed"]),
        left_to_fir=frozenset(data["left_to_fir"]),
        territory_groups=frozenset(data["territory_groups"]),
        part_of=data["part_of"],
        prefix_regions={
            prefix: region
            for region, prefixes in data["fir_prefixes"].items()
            for prefix in prefixes
        },
        boxes=tuple(Region(box["region"], shapely.box(*box["bounds"])) for box in data["boxes"]),
    )
