"""Everything that one MCC's settings fix: who it is, its network, its map and its formats."""

from mcc.distribution.addressing.authorities import (
    SECURITY_AUTHORITY,
    SPOC,
    Authorities,
    country_of,
)
from mcc.distribution.addressing.next_hops import Router
from mcc.distribution.addressing.repository import REPOSITORY
from mcc.distribution.addressing.return_link import PROVIDER
from mcc.messages.reading import AlertReader
from mcc.network import Network
from mcc.network.backups import Backup
from mcc.network.service_areas import ServiceAreas
from mcc.settings import BadSettingError, Settings
from mcc.settings.destinations import DestinationSettings
from sid_formats import Formats, LayoutError

LUT = "LUT-"

_DEFAULT_DESTINATION = DestinationSettings()


class Centre:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.network = Network(settings.network)
        if settings.mcc is None or settings.mcc not in self.network.mccs:
            raise BadSettingError("mcc", f"expected one of {', '.join(sorted(self.network.mccs))}")
        self.name = settings.mcc
        self.id = self.network.mccs[self.name].id
        self.areas = ServiceAreas(self.network, settings.map)
        try:
            self.formats = Formats.load(settings.formats.folder)
        except LayoutError as error:
            raise BadSettingError("formats.folder", str(error)) from None
        self.authorities = Authorities(self.network, self.areas)
        self.reader = AlertReader(self.formats, self.network.country_codes)
        self._routing: tuple[tuple[Backup, ...], Router] | None = None
        for name in settings.destinations:
            if not self.is_destination(name):
                problem = "expected an MCC, ADR, or a known SPOC-, SSAS-, LUT- or RLSP- name"
                raise BadSettingError(f"destinations.{name}", problem)
        for provider, name in settings.rules.return_link_mccs.items():
            if name not in self.network.mccs:
                raise BadSettingError(f"rules.return_link_mccs.{provider}", "expected an MCC")
        if not set(settings.rules.designated_return_links) <= set(settings.rules.return_link_mccs):
            raise BadSettingError("rules.designated_return_links", "expected return_link_mccs keys")

    def router(self, backups: tuple[Backup, ...]) -> Router:
        """Raises ValueError if the backups go round in a circle."""
        if self._routing is None or self._routing[0] != backups:
            router = Router(self.name, self.network, self.settings.destinations, backups)
            self._routing = (backups, router)
        return self._routing[1]

    def destination(self, name: str) -> DestinationSettings:
        return self.settings.destinations.get(name, _DEFAULT_DESTINATION)

    def destination_id(self, name: str) -> str:
        """MF 5."""
        if name in self.network.mccs:
            return self.network.mccs[name].id
        if name.startswith(LUT):
            return name.removeprefix(LUT)
        if name == REPOSITORY or name.startswith(PROVIDER):
            return self.destination(name).id or ("LADR" if name == REPOSITORY else "RLSP")
        prefix = "SS" if name.startswith(SECURITY_AUTHORITY) else "RC"
        return self.destination(name).id or prefix + country_of(name)

    def is_destination(self, name: str) -> bool:
        if name.startswith(LUT):
            return name.removeprefix(LUT) in self.settings.luts
        if not name.startswith((SPOC, SECURITY_AUTHORITY)):
            provider = name.removeprefix(PROVIDER) if name.startswith(PROVIDER) else None
            is_service = name == REPOSITORY or provider in self.settings.rules.return_link_mccs
            return is_service or name in self.network.mccs
        try:
            return bool(self.network.mccs_serving(country_of(name)))
        except KeyError:
            return False
