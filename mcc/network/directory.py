"""The ground segment as one MCC knows it: the shipped data with the operator's changes."""

from collections.abc import Mapping
from types import MappingProxyType

from mcc.network import shipped
from mcc.network.centres import Mcc, read_mccs
from mcc.network.countries import country_codes, read_countries
from mcc.network.routing import Topology, derive_matrix, follow
from mcc.network.spocs import read_region_spocs, read_spoc_mccs
from mcc.settings.network import NetworkSettings


class Network:
    """MCCs, SPOCs, country codes and routes. It never changes once built.

    A setting that names something unknown raises `BadSettingError` here, so that no alert meets
    it later. Asking about an unknown name or code raises `KeyError`, unless noted.
    """

    def __init__(self, settings: NetworkSettings) -> None:
        self.mccs: Mapping[str, Mcc] = MappingProxyType(read_mccs(settings))
        self.country_codes: Mapping[int, str] = country_codes(settings)
        self._by_id = {mcc.id: mcc for mcc in self.mccs.values()}
        self._lut_sites = {
            lut.id: lut.site for mcc in self.mccs.values() for lut in mcc.luts if lut.id
        }
        self._spoc_mccs = read_spoc_mccs(settings)
        self._mcc_spocs = {
            name: tuple(spoc for spoc, names in self._spoc_mccs.items() if name in names)
            for name in self.mccs
        }
        spocs = frozenset(self._spoc_mccs)
        self._region_spocs = read_region_spocs(settings, spocs)
        self._countries = read_countries(settings, self._region_spocs, spocs)
        regions = shipped.tables("mccs.toml")["regions"].values()
        topology = Topology(
            nodal_of={name: mcc.nodal for name, mcc in self.mccs.items()},
            linked=frozenset(region["nodal"] for region in regions if region.get("members_linked")),
        )
        self._linked = topology.linked
        self._matrix = derive_matrix(topology, settings.routes)

    def mcc_with_id(self, id: str) -> Mcc | None:  # noqa: A002
        return self._by_id.get(id)

    def lut_name(self, id: str) -> str | None:  # noqa: A002
        """As SIT 185 prints it, such as TOULOUSE, FRANCE. None where it is not known."""
        site = self._lut_sites.get(id)
        return f"{site.upper()}, {self.country_name(int(id[:3]))}" if site else None

    def country_name(self, code: int) -> str:
        """As SIT 185 prints it. UNKNOWN for a code that is not allocated."""
        return self._countries[code].name if code in self._countries else "UNKNOWN"

    def spoc_of_country(self, code: int) -> str:
        """The SPOC that gets the code's unlocated alerts and NOCRs."""
        return self._countries[code].spoc

    def spocs_of_country(self, code: int) -> frozenset[str]:
        """The SPOCs whose regions are the country's own, where no NOCR is due (A.001 3.3)."""
        return self._countries[code].own_spocs

    def flag_state(self, code: int) -> str:
        """The ISO code of the authority that gets the code's ship security alerts (3.2.6)."""
        return self._countries[code].flag_state

    def spoc_of_region(self, region: str) -> str:
        return self._region_spocs[region]

    def mccs_serving(self, spoc: str) -> tuple[str, ...]:
        """The MCCs of a SPOC, or of a flag state that has no SPOC of its own. Never empty."""
        return self._spoc_mccs.get(spoc) or self._spoc_mccs[self._region_spocs[spoc]]

    def spocs_of(self, mcc: str) -> tuple[str, ...]:
        return self._mcc_spocs[mcc]

    def next_hop(self, here: str, destination: str) -> str:
        """The cell of A.001 Table 4-1; `here` itself if it is the destination."""
        return self._matrix[here, destination]

    def are_linked_members(self, one: str, other: str) -> bool:
        """Whether both are of a region whose members reach each other directly."""
        nodal = self.mccs[one].nodal
        return (
            nodal == self.mccs[other].nodal and nodal in self._linked and nodal not in (one, other)
        )

    def route(self, origin: str, destination: str) -> tuple[str, ...]:
        """Every MCC on the way, both ends included."""
        return follow(self._matrix, origin, destination)
