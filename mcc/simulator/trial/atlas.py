"""Who answers for a place, and the way to them."""

from dataclasses import dataclass

from mcc.distribution.addressing.authorities import SECURITY_AUTHORITY, SPOC, country_of
from mcc.distribution.geometry import Position
from mcc.network import Mcc, Network
from mcc.network.service_areas import ServiceAreas
from mcc.settings import Settings


@dataclass(frozen=True, slots=True)
class Atlas:
    network: Network
    areas: ServiceAreas
    other_areas: tuple[ServiceAreas, ...] = ()
    """Of the MCCs whose maps differ."""

    @classmethod
    def of(cls, settings: Settings, *others: Settings) -> "Atlas":
        network = Network(settings.network)
        maps = {each.map.file: each.map for each in (settings, *others)}
        areas, *other_areas = (
            ServiceAreas(network, each.model_copy(update={"buffer_km": 0}))
            for each in maps.values()
        )
        return cls(network, areas, tuple(other_areas))

    def at(self, *positions: Position) -> set[str]:
        """By any MCC's map."""
        return {
            SPOC + spoc
            for areas in (self.areas, *self.other_areas)
            for each in positions
            for spoc in areas.spocs_at(*each)
        }

    def flag_state(self, country: int) -> str:
        return SECURITY_AUTHORITY + self.network.flag_state(country)

    def serving(self, authority: str) -> list[Mcc]:
        return [
            self.network.mccs[name] for name in self.network.mccs_serving(country_of(authority))
        ]

    def next_steps(self, mcc: str, authority: str) -> set[str]:
        """Where an MCC sends what is for the authority."""
        return {
            authority if serving.name == mcc else self.network.next_hop(mcc, serving.name)
            for serving in self.serving(authority)
        }
