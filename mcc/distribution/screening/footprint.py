"""Whether a position lies within the footprint of the satellites (A.001 4.2.1.2, 4.2.1.3)."""

from collections.abc import Iterable
from datetime import datetime
from math import asin, cos, degrees, dist, radians, sin, sqrt

from mcc.distribution.alert import Alert, Doppler
from mcc.distribution.geometry import WGS84, Position, midpoint
from mcc.distribution.site import Sighting
from mcc.distribution.surroundings import Space, Vector
from mcc.settings import Rules, Settings

GEOSTATIONARY_ALTITUDE_KM = 35_786
# Above every LEOSAR satellite, so that the guessed footprint errs on the large side.
ASSUMED_LEO_ALTITUDE_KM = 1_000


Track = tuple[Vector, ...]
"""Where one satellite was at each of the times at which it may have heard the beacon."""


class Footprint:
    """Satellites that all heard the beacon. With none, every position is inside."""

    def __init__(self, tracks: list[Track], rules: Rules) -> None:
        self._tracks = tracks
        self._lowest_degrees = rules.footprint_elevation_degrees

    def excludes(self, position: Position) -> bool:
        return any(
            all(_elevation_degrees(position, place) < self._lowest_degrees for place in track)
            for track in self._tracks
        )


class Footprints:
    """Places a satellite by its orbit, or else by its configured longitude."""

    def __init__(self, settings: Settings) -> None:
        self._rules = settings.rules
        self._geostationary = {
            number: _earth_fixed(Position(0, each.longitude), GEOSTATIONARY_ALTITUDE_KM)[0]
            for number, each in settings.satellites.items()
            if each.longitude is not None
        }

    def of_alert(self, alert: Alert, space: Space) -> Footprint:
        detection = alert.detection
        times = {detection.first, detection.last}
        tracks = [
            track for each in detection.satellites if (track := self._track(each, times, space))
        ]
        if not tracks and isinstance(alert.computed, Doppler):
            beneath = midpoint(alert.computed.a, alert.computed.b)
            tracks.append((_earth_fixed(beneath, ASSUMED_LEO_ALTITUDE_KM)[0],))
        return Footprint(tracks, self._rules)

    def of_sightings(self, sightings: Iterable[Sighting], space: Space) -> Footprint:
        tracks = (self._track(each.satellite, (each.time,), space) for each in sightings)
        return Footprint([track for track in tracks if track], self._rules)

    def _track(self, satellite: int, times: Iterable[datetime], space: Space) -> Track:
        """Empty unless the satellite can be placed at every one of the times."""
        track = []
        for time in times:
            place = space.position_km(satellite, time) or self._geostationary.get(satellite)
            if place is None:
                return ()
            track.append(place)
        return tuple(track)


def _earth_fixed(position: Position, altitude_km: float) -> tuple[Vector, Vector]:
    """A point in kilometres, and the direction of up there."""
    latitude, longitude = radians(position.latitude), radians(position.longitude)
    x, y, z = cos(latitude) * cos(longitude), cos(latitude) * sin(longitude), sin(latitude)
    normal_km = WGS84.a / 1000 / sqrt(1 - WGS84.es * z * z)
    across_km, along_km = normal_km + altitude_km, normal_km * (1 - WGS84.es) + altitude_km
    return (across_km * x, across_km * y, along_km * z), (x, y, z)


def _elevation_degrees(position: Position, satellite: Vector) -> float:
    ground, up = _earth_fixed(position, 0)
    height_km = sum((s - g) * u for s, g, u in zip(satellite, ground, up, strict=True))
    return degrees(asin(min(1, max(-1, height_km / dist(satellite, ground)))))
