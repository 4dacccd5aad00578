"""Who must hear of an alert: the Dest columns of A.001 Tables 4-10 and 4-11."""

from collections.abc import Iterable

from mcc.beacon import Beacon, Kind
from mcc.distribution.alert import Alert
from mcc.distribution.geometry import Position
from mcc.distribution.judgement import Judgement
from mcc.distribution.site import CONFIRMED_STATUS, Site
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

    def for_alert(
        self, site: Site, alert: Alert, identified: Beacon | None, judgement: Judgement
    ) -> tuple[str, ...]:
        """P includes I, for each incorrect position was sent when it was new."""
        if identified and identified.kind is Kind.SHIP_SECURITY:
            # 3.2.6: the flag state alone, wherever the ship is.
            return (SECURITY_AUTHORITY + self._network.flag_state(identified.country_code),)
        if site.status >= CONFIRMED_STATUS:
            return site.confirmed_recipients
        if not alert.positions:
            return site.recipients or (self.of_registration(alert.beacon),)
        positions = judgement.resolved if judgement.confirmed else alert.positions
        return tuple(dict.fromkeys((*self.at(positions), *site.recipients)))

    def of_registration(self, beacon: Beacon) -> str:
        return SPOC + self._network.spoc_of_country(beacon.country_code)

    def outside_own_country(self, alert: Alert) -> bool:
        own = self._network.spocs_of_country(alert.beacon.country_code)
        return any(own.isdisjoint(self._areas.spocs_at(*each)) for each in alert.positions)

    def at(self, positions: Iterable[Position]) -> tuple[str, ...]:
        spocs = (spoc for position in positions for spoc in self._areas.spocs_at(*position))
        return tuple(SPOC + spoc for spoc in dict.fromkeys(spocs))
