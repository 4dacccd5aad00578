"""Joins the map to the network: a position to its regions and their SPOCs."""

from functools import lru_cache
from pathlib import Path

from geosort import MapError, RegionMap, read_geojson, stand_in
from mcc.network.directory import Network
from mcc.settings import BadSettingError
from mcc.settings.network import MapSettings


class ServiceAreas:
    """Answers for every position on Earth, and raises `ValueError` for anything else."""

    def __init__(self, network: Network, settings: MapSettings) -> None:
        self.map = _map_for(settings)
        self._buffer_km = settings.buffer_km
        self._spocs = {region: _spoc_of(region, network) for region in self.map.names}
        self.is_stand_in: bool = settings.file is None or settings.replaces == "part"
        """Whether any answer may come from the stand-in."""
        # Several rules ask about the same few positions.
        self.spocs_at = lru_cache(maxsize=8)(self._spocs_at)
        self.spocs_near = lru_cache(maxsize=8)(self._spocs_near)

    def regions_at(self, latitude: float, longitude: float) -> tuple[str, ...]:
        """Sorted, and never empty."""
        return self.map.regions_at(latitude, longitude, self._buffer_km)

    def _spocs_near(self, latitude: float, longitude: float, radius_km: float) -> tuple[str, ...]:
        """The nearest first, and never empty."""
        regions = self.map.regions_near(latitude, longitude, radius_km)
        return tuple(dict.fromkeys(self._spocs[region] for region in regions))

    def _spocs_at(self, latitude: float, longitude: float) -> tuple[str, ...]:
        """Sorted, and never empty."""
        regions = self.map.regions_at(latitude, longitude, self._buffer_km)
        if len(regions) == 1:
            return (self._spocs[regions[0]],)
        return tuple(sorted({self._spocs[region] for region in regions}))


def _spoc_of(region: str, network: Network) -> str:
    try:
        return network.spoc_of_region(region)
    except KeyError:
        problem = f"region {region!r} has no SPOC; give it one in network.region_spocs"
        raise BadSettingError("map.file", problem) from None


def _map_for(settings: MapSettings) -> RegionMap:
    if settings.file is None:
        if settings.replaces == "all":
            raise BadSettingError("map.replaces", "there is no map.file to replace the stand-in")
        return stand_in()
    try:
        status = settings.file.stat()
        version = (status.st_mtime_ns, status.st_size)
        return _own_map(settings.file.resolve(), version, settings.name_property, settings.replaces)
    except OSError as error:
        raise BadSettingError("map.file", f"{settings.file}: {error.strerror}") from None
    except MapError as error:
        advice = "`mcc geosort import` converts other formats, and repairs what it can"
        raise BadSettingError("map.file", f"{settings.file}: {error}\n{advice}") from None


@lru_cache(maxsize=4)
def _own_map(
    file: Path, _version: tuple[int, int], name_property: str | None, replaces: str
) -> RegionMap:
    regions = read_geojson(file, name_property)
    return RegionMap(regions) if replaces == "all" else stand_in().overlaid_with(regions)
