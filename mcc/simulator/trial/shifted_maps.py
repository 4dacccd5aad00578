"""Gives some MCCs a map that differs from their neighbours'."""

from collections.abc import Iterator
from math import cos, radians, sin
from pathlib import Path
from random import Random

import numpy as np
import shapely
from shapely.affinity import translate

from geosort import Region, RegionMap
from geosort.geojson import write_geojson
from geosort.region import polygons_of
from mcc.network import Network
from mcc.network.service_areas import ServiceAreas
from mcc.settings import Settings

KM_IN_A_DEGREE = 111.2
POLAR_DEGREES = 2
"""The shift dies away this near a pole, which has to stay where it is."""
LONGEST_EDGE_DEGREES = 1
EARTH = shapely.box(-180, -90, 180, 90)


def settings_with_shifted_maps(
    settings: Settings, km: float, seed: int, folder: Path
) -> dict[str, Settings]:
    """For half of the MCCs. Their two maps, written to `folder`, are `km` from each other too."""
    network, random = Network(settings.network), Random(f"{seed} maps")
    original, bearing = ServiceAreas(network, settings.map).map, random.uniform(0, 360)
    variants = []
    for turn in (0, 60):
        file = folder / f"shifted-{turn}.geojson"
        write_geojson(file, shifted(original, bearing + turn, km))
        own = {"file": file, "replaces": "all", "name_property": None}
        variants.append(settings.model_copy(update={"map": settings.map.model_copy(update=own)}))
    chosen = random.sample(sorted(network.mccs), len(network.mccs) // 2)
    return {name: variants[index % 2] for index, name in enumerate(chosen)}


def shifted(original: RegionMap, bearing_degrees: float, km: float) -> Iterator[Region]:
    north, east = (km / KM_IN_A_DEGREE * part(radians(bearing_degrees)) for part in (cos, sin))

    def move(points: np.ndarray) -> np.ndarray:
        longitude, latitude = points.T
        to_pole = 90 - np.abs(latitude)
        parallel = np.sin(np.radians(np.maximum(to_pole, POLAR_DEGREES)))
        fading = np.minimum(to_pole / POLAR_DEGREES, 1)
        return np.column_stack((longitude + east / parallel, latitude + north * fading))

    for name, polygon in original.parts():
        fine = polygon.segmentize(LONGEST_EDGE_DEGREES)
        moved = shapely.make_valid(shapely.transform(fine, move))
        # What has crossed the antimeridian comes in at the other side.
        pieces = (translate(moved, turn) & EARTH for turn in (-360, 0, 360))
        parts = [part for piece in pieces for part in polygons_of(piece)]
        if parts:
            yield Region(name, shapely.MultiPolygon(parts))
