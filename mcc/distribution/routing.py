"""From the authorities that must hear of an alert to this MCC's next hops (A.001 Table 4-1)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from mcc.distribution.authorities import SECURITY_AUTHORITY, SPOC, country_of
from mcc.network import Network
from mcc.settings.destinations import DestinationSettings


@dataclass(slots=True)
class Hops:
    """One message for each next hop, however many authorities lie behind it."""

    mccs: dict[str, list[str]] = field(default_factory=dict)
    """Each next hop, and the MCCs that the alert is bound for through it."""
    authorities: list[str] = field(default_factory=list)
    undeliverable: list[str] = field(default_factory=list)


class Router:
    def __init__(
        self, here: str, network: Network, destinations: Mapping[str, DestinationSettings]
    ) -> None:
        self.here = here
        self.network = network
        self._unreachable = {name for name, each in destinations.items() if not each.reachable}
        self._stopping = {
            name for name, each in destinations.items() if not each.after_confirmation
        }
        self.national_rcc = SPOC + network.mccs[here].home

    def nodal_of(self, mcc: str) -> str:
        return self.network.mccs[mcc].nodal

    def mccs_of(self, addressee: str) -> tuple[str, ...]:
        """Those that serve an authority. An MCC serves itself."""
        if addressee in self.network.mccs:
            return (addressee,)
        return self.network.mccs_serving(country_of(addressee))

    def hops(
        self, addressees: Iterable[str], *, confirmed: bool = False, hops: Hops | None = None
    ) -> Hops:
        """With `confirmed`, it leaves out who wants nothing after confirmation (3.2.5)."""
        hops = hops or Hops()
        for addressee in addressees:
            for mcc in self.mccs_of(addressee):
                if confirmed and not self._stopping.isdisjoint((addressee, mcc)):
                    continue
                if mcc != self.here:
                    _add(hops.mccs.setdefault(self.network.next_hop(self.here, mcc), []), mcc)
                elif addressee != mcc:
                    self._add_own(hops, addressee)
        return hops

    def _add_own(self, hops: Hops, authority: str) -> None:
        if authority not in self._unreachable:
            _add(hops.authorities, authority)
        elif authority.startswith(SECURITY_AUTHORITY):
            # A ship security alert must never reach a rescue centre (3.2.6).
            _add(hops.undeliverable, authority)
        else:
            _add(hops.authorities, self.national_rcc)  # 2.3


def _add(names: list[str], name: str) -> None:
    if name not in names:
        names.append(name)
