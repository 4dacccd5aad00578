"""Who does whose work while an MCC is out of service (A.001 3.7.1)."""

from dataclasses import dataclass
from datetime import datetime

from mcc.network.directory import Network


@dataclass(frozen=True, slots=True)
class Backup:
    mcc: str
    by: str
    since: datetime
    area: bool = True
    """Its SPOCs, and all else that ends at it."""
    nodal_role: bool = True


class Duties:
    """The network with some MCCs standing in for others. Every route in it arrives."""

    def __init__(self, network: Network, backups: tuple[Backup, ...] = ()) -> None:
        """Raises ValueError if the backups go round in a circle."""
        self._network = network
        self._acting = _resolved({each.mcc: each.by for each in backups if each.area})
        roles = {each.mcc: each.by for each in backups if each.nodal_role}
        moved = {mcc: by for mcc, by in _resolved(roles).items() if network.mccs[mcc].is_nodal}
        self._nodal = {name: moved.get(mcc.nodal, mcc.nodal) for name, mcc in network.mccs.items()}
        # A member that takes over a nodal role leaves its own region for as long.
        self._nodal |= {by: by for by in moved.values()}
        self._regions_changed = bool(moved)
        self.out_of_service = frozenset(self._acting) & frozenset(roles)

    def acting_for(self, mcc: str) -> str:
        return self._acting.get(mcc, mcc)

    def nodal_of(self, mcc: str) -> str:
        return self._nodal[mcc]

    def next_hop(self, here: str, destination: str) -> str:
        """Towards whoever now does the destination's work."""
        destination = self.acting_for(destination)
        if not self._acting and not self._regions_changed:
            return self._network.next_hop(here, destination)
        # Bilateral routes were checked for loops on the whole network only, so they rest.
        own, far = self._nodal[here], self._nodal[destination]
        if here == destination or self._network.are_linked_members(here, destination):
            return destination
        if own != far:
            return far if here == own else own
        return destination if here == own else own


def _resolved(stand_ins: dict[str, str]) -> dict[str, str]:
    """A backup that is itself backed up passes the work on."""
    resolved = {}
    for mcc in stand_ins:
        chain = [mcc]
        while chain[-1] in stand_ins:
            chain.append(stand_ins[chain[-1]])
            if chain[-1] in chain[:-1]:
                raise ValueError(f"nobody would do the work: {' -> '.join(chain)}")
        resolved[mcc] = chain[-1]
    return resolved
