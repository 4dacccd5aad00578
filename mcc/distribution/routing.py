"""From the authorities that must hear of an alert to this MCC's next hops (A.001 Table 4-1)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from mcc.distribution.authorities import SECURITY_AUTHORITY, SPOC, country_of
from mcc.network import Network
from mcc.network.backups import Backup, Duties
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
        self,
        here: str,
        network: Network,
        destinations: Mapping[str, DestinationSettings],
        backups: tuple[Backup, ...] = (),
    ) -> None:
        self.here = here
        self.network = network
        self.duties = Duties(network, backups)
        self._unreachable = {name for name, each in destinations.items() if not each.reachable}
        self._stopping = {
            name for name, each in destinations.items() if not each.after_confirmation
        }
        self.national_rcc = SPOC + network.mccs[here].home

    def nodal_of(self, mcc: str) -> str:
        return self.duties.nodal_of(mcc)

    def next_hop(self, mcc: str) -> str:
        """This MCC's own name if it does that MCC's work."""
        return self.duties.next_hop(self.here, mcc)

    def mccs_of(self, addressee: str) -> tuple[str, ...]:
        """Those that serve an authority. An MCC serves itself."""
        if addressee in self.network.mccs:
            return (self.duties.acting_for(addressee),)
        serving = self.network.mccs_serving(country_of(addressee))
        return tuple(dict.fromkeys(map(self.duties.acting_for, serving)))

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
                    _add(hops.mccs.setdefault(self.next_hop(mcc), []), mcc)
                elif addressee not in self.network.mccs:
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
