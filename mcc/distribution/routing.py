"""From the authorities that must hear of an alert to this MCC's next hops (A.001 Table 4-1)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from mcc.distribution.authorities import SECURITY_AUTHORITY, SPOC, country_of
from mcc.network import Network
from mcc.settings.links import DestinationSettings


@dataclass(slots=True)
class Hops:
    """One message for each next hop, however many authorities lie behind it."""

    mccs: list[str] = field(default_factory=list)
    authorities: list[str] = field(default_factory=list)
    undeliverable: list[str] = field(default_factory=list)


class Router:
    def __init__(
        self, here: str, network: Network, destinations: Mapping[str, DestinationSettings]
    ) -> None:
        self._here = here
        self._network = network
        self._unreachable = {name for name, each in destinations.items() if not each.reachable}
        self.national_rcc = SPOC + network.mccs[here].home

    def hops(self, authorities: Iterable[str]) -> Hops:
        hops = Hops()
        for authority in authorities:
            for mcc in self._network.mccs_serving(country_of(authority)):
                if mcc != self._here:
                    _add(hops.mccs, self._network.next_hop(self._here, mcc))
                elif authority not in self._unreachable:
                    _add(hops.authorities, authority)
                elif authority.startswith(SECURITY_AUTHORITY):
                    # A ship security alert must never reach a rescue centre (3.2.6).
                    _add(hops.undeliverable, authority)
                else:
                    _add(hops.authorities, self.national_rcc)  # 2.3
        return hops


def _add(names: list[str], name: str) -> None:
    if name not in names:
        names.append(name)
