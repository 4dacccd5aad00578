"""The stand-in map."""

import json
from functools import cache
from importlib import resources

from geosort.geojson import area_of
from geosort.region import Region
from geosort.region_map import RegionMap


@cache
def stand_in() -> RegionMap:
    """Borders on land and flight information regions at sea. Not the official regions."""
    text = (resources.files("geosort") / "data" / "stand_in.geojson").read_bytes()
    # The tests hold this file to `read_geojson`'s checks, so a start need not wait for them.
    return RegionMap(
        Region(feature["properties"]["region"], area_of(feature["geometry"]))
        for feature in json.loads(text)["features"]
    )
