"""From an authority to this MCC's next hop towards it (A.001 Table 4-1)."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from mcc.distribution.addressing.authorities import SECURITY_AUTHORITY, SPOC, country_of
from mcc.network import Network
from mcc.network.backups import Backup, Duties
from mcc.settings.destinations import DestinationSettings


class Way(NamedTuple):
    addressee: str
    """An authority, or an MCC."""
    mcc: str
    """The one that serves it."""
    to: str | None
    """The next MCC, or whom this one tells itself. None if it can tell nobody."""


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
        self.national_rcc = SPOC + network.mccs[here].home
        self._unreachable = {name for name, each in destinations.items() if not each.reachable}
        self._ways: dict[str, tuple[Way, ...]] = {}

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

    def ways(self, addressees: Iterable[str]) -> list[Way]:
        """One for each MCC that serves each of them. This MCC needs no way to itself."""
        found: list[Way] = []
        for addressee in addressees:
            if addressee not in self._ways:
                self._ways[addressee] = tuple(
                    Way(addressee, mcc, self._to(addressee, mcc))
                    for mcc in self.mccs_of(addressee)
                    if mcc != self.here or addressee not in self.network.mccs
                )
            found += self._ways[addressee]
        return found

    def way_to_national_rcc(self) -> Way:
        return Way(self.national_rcc, self.here, self.national_rcc)

    def _to(self, addressee: str, mcc: str) -> str | None:
        if mcc != self.here:
            return self.next_hop(mcc)
        if addressee not in self._unreachable:
            return addressee
        # 2.3, but a ship security alert must never reach a rescue centre (3.2.6).
        return None if addressee.startswith(SECURITY_AUTHORITY) else self.national_rcc
