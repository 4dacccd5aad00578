"""The authorities of a place and of a country."""

from collections.abc import Iterable

from mcc.beacon import Beacon
from mcc.distribution.alert import Alert
from mcc.distribution.geometry import Position
from mcc.network import Network
from mcc.network.service_areas import ServiceAreas

SPOC = "SPOC-"
SECURITY_AUTHORITY = "SSAS-"


def country_of(authority: str) -> str:
    return authority.partition("-")[2]


class Authorities:
    def __init__(self, network: Network, areas: ServiceAreas) -> None:
        self._network = network
        self._areas = areas

    def at(self, positions: Iterable[Position]) -> tuple[str, ...]:
        spocs = (spoc for position in positions for spoc in self._areas.spocs_at(*position))
        return tuple(SPOC + spoc for spoc in dict.fromkeys(spocs))

    def near(self, position: Position, radius_km: float) -> list[str]:
        """The nearest first."""
        return [SPOC + spoc for spoc in self._areas.spocs_near(*position, radius_km)]

    def of_registration(self, beacon: Beacon) -> str:
        return SPOC + self._network.spoc_of_country(beacon.country_code)

    def of_flag_state(self, beacon: Beacon) -> str:
        return SECURITY_AUTHORITY + self._network.flag_state(beacon.country_code)

    def outside_own_country(self, alert: Alert) -> bool:
        own = self._network.spocs_of_country(alert.beacon.country_code)
        return any(own.isdisjoint(self._areas.spocs_at(*each)) for each in alert.positions)
