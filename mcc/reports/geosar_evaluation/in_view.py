"""What is this MCC's own, and what each geostationary satellite sees."""

from collections.abc import Iterable
from math import cos, radians, sin

from mcc.core.centre import Centre
from mcc.distribution.geometry import WGS84, Position
from mcc.distribution.screening.footprint import GEOSTATIONARY_ALTITUDE_KM, Footprint


class Coverage:
    def __init__(self, centre: Centre) -> None:
        self._centre = centre
        # R.006 3.3.2.1 takes the horizon, with none of the margin that validation allows.
        rules = centre.settings.rules.model_copy(update={"footprint_elevation_degrees": 0})
        radius = WGS84.a / 1000 + GEOSTATIONARY_ALTITUDE_KM
        angles = {
            number: radians(each.longitude)
            for number, each in centre.settings.satellites.items()
            if each.longitude is not None
        }
        self._footprints = {
            number: Footprint([((radius * cos(angle), radius * sin(angle), 0.0),)], rules)
            for number, angle in angles.items()
        }
        self.placed = frozenset(self._footprints)

    def seeing(self, position: Position) -> set[int]:
        return {number for number, each in self._footprints.items() if not each.excludes(position)}

    def is_own_country(self, code: int) -> bool:
        network = self._centre.network
        return code in network.country_codes and self._serves([network.spoc_of_country(code)])

    def is_in_service_area(self, position: Position) -> bool:
        return self._serves(self._centre.areas.spocs_at(*position))

    def _serves(self, spocs: Iterable[str]) -> bool:
        return any(self._centre.name in self._centre.network.mccs_serving(each) for each in spocs)
