"""A position to the set of regions that answer for it."""

import json
from collections.abc import Iterable
from functools import cache, cached_property
from importlib import resources
from typing import TYPE_CHECKING

import shapely

from geosort.geojson import area_of
from geosort.grid import Grid
from geosort.region import MapError, Region, polygons_of

if TYPE_CHECKING:
    from geosort.edges import Edges

_FIRST_SEARCH_KM = 25.0
_TIE_KM = 0.001


class RegionMap:
    """Regions that may overlap and may leave gaps. Every position on Earth has an answer."""

    def __init__(self, regions: Iterable[Region]) -> None:
        parts = [(region.name, part) for region in regions for part in polygons_of(region.area)]
        if not parts:
            raise MapError("the map has no regions")
        self._names = [name for name, _ in parts]
        self._polygons = [polygon for _, polygon in parts]
        self._grid = Grid(self._names, self._polygons)
        self.names: tuple[str, ...] = tuple(sorted(set(self._names)))

    def regions_at(
        self, latitude: float, longitude: float, buffer_km: float = 0
    ) -> tuple[str, ...]:
        """The names, sorted, of the regions that hold the position or lie within the buffer.

        In a gap, the nearest region holds it. Raises `ValueError` for a position not on Earth.
        """
        if -90 < latitude < 90 and -180 < longitude < 180:
            found = self._grid.names_at(latitude, longitude)
        else:
            found = self._on_the_frame(latitude, longitude)
        if not found:
            found = self._nearest(latitude, longitude)
        if buffer_km > 0:
            neighbours = self._edges.within(latitude, longitude, buffer_km, ignored=found)
            return tuple(sorted((*found, *neighbours)))
        return found

    def regions_near(self, latitude: float, longitude: float, radius_km: float) -> tuple[str, ...]:
        """As `regions_at` with a buffer, but the nearest first."""
        holding = self.regions_at(latitude, longitude)
        distances = self._edges.within(latitude, longitude, radius_km, ignored=holding)
        return (*holding, *sorted(distances, key=lambda name: (distances[name], name)))

    def parts(self) -> Iterable[tuple[str, shapely.Polygon]]:
        """Each polygon, with its region's name."""
        return zip(self._names, self._polygons, strict=True)

    def overlaid_with(self, regions: Iterable[Region]) -> "RegionMap":
        """A map on which these regions answer where they lie, and this map's elsewhere."""
        upper = list(regions)
        covered = shapely.union_all([part for region in upper for part in polygons_of(region.area)])
        shapely.prepare(covered)
        lower = (
            Region(name, polygon - covered if covered.intersects(polygon) else polygon)
            for name, polygon in self.parts()
        )
        return RegionMap([*upper, *lower])

    @cached_property
    def _edges(self) -> "Edges":
        # Only a buffer or a gap needs pyproj, which is slow to import.
        from geosort.edges import Edges

        return Edges(self._names, self._polygons)

    def _on_the_frame(self, latitude: float, longitude: float) -> tuple[str, ...]:
        """A pole, or a point of the antimeridian, is one place however it is written."""
        if not -90 <= latitude <= 90:
            raise ValueError(f"latitude {latitude} is not from -90 to 90")
        if not -180 <= longitude <= 180:
            raise ValueError(f"longitude {longitude} is not from -180 to 180")
        if abs(latitude) == 90:
            found = {name for name, polygon in self.parts() if latitude in polygon.bounds[1::2]}
        else:
            found = {*self._grid.names_at(latitude, -180), *self._grid.names_at(latitude, 180)}
        return tuple(sorted(found))

    def _nearest(self, latitude: float, longitude: float) -> tuple[str, ...]:
        radius_km = _FIRST_SEARCH_KM
        while not (distances := self._edges.within(latitude, longitude, radius_km)):
            radius_km *= 2
        limit_km = min(distances.values()) + _TIE_KM
        return tuple(sorted(name for name, km in distances.items() if km <= limit_km))


@cache
def stand_in() -> RegionMap:
    """Borders on land and flight information regions at sea. Not the official regions."""
    text = (resources.files("geosort") / "data" / "stand_in.geojson").read_bytes()
    # The tests hold this file to `read_geojson`'s checks, so a start need not wait for them.
    return RegionMap(
        Region(feature["properties"]["region"], area_of(feature["geometry"]))
        for feature in json.loads(text)["features"]
    )
