"""Who answers for a place, and the way to them."""

from dataclasses import dataclass

from mcc.distribution.addressing.authorities import SECURITY_AUTHORITY, SPOC, country_of
from mcc.distribution.geometry import Position
from mcc.network import Network
from mcc.network.service_areas import ServiceAreas
from mcc.settings import Settings
from mcc.simulator.trial.case import RIGHT_KM


@dataclass(frozen=True, slots=True)
class Atlas:
    network: Network
    areas: ServiceAreas
    wide_areas: ServiceAreas

    @classmethod
    def of(cls, settings: Settings) -> "Atlas":
        network = Network(settings.network)
        exact, wide = (
            ServiceAreas(network, settings.map.model_copy(update={"buffer_km": km}))
            for km in (0, RIGHT_KM)
        )
        return cls(network, exact, wide)

    def at(self, *positions: Position) -> set[str]:
        return {SPOC + spoc for each in positions for spoc in self.areas.spocs_at(*each)}

    def near(self, position: Position) -> set[str]:
        return {SPOC + spoc for spoc in self.wide_areas.spocs_at(*position)}

    def flag_state(self, country: int) -> str:
        return SECURITY_AUTHORITY + self.network.flag_state(country)

    def registry(self, country: int) -> str:
        return SPOC + self.network.spoc_of_country(country)

    def next_steps(self, mcc: str, authority: str) -> set[str]:
        """Where an MCC sends what is for the authority."""
        return {
            authority if serving == mcc else self.network.next_hop(mcc, serving)
            for serving in self.network.mccs_serving(country_of(authority))
        }
