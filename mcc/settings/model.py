"""The whole of `mcc.toml`."""

from typing import Annotated, Any

from pydantic import StringConstraints

from mcc.settings.console import ConsoleSettings
from mcc.settings.delivery import AccountingSettings, DeliverySettings
from mcc.settings.destinations import DestinationSettings
from mcc.settings.links import LinkSettings
from mcc.settings.log import LogSettings
from mcc.settings.luts_and_satellites import LutSettings, SatelliteSettings
from mcc.settings.monitoring import MonitoringSettings
from mcc.settings.network import MapSettings, NetworkSettings
from mcc.settings.qms import QmsSettings
from mcc.settings.rules import Rules
from mcc.settings.section import LocalPath, Section
from mcc.settings.space import SpaceSettings
from mcc.settings.store import StoreSettings

LutId = Annotated[str, StringConstraints(pattern=r"^[0-9]{4}$")]

# An empty table that is validated like a given one, so that its paths start at the right folder.
_DEFAULTS: Any = {}


class FormatSettings(Section):
    """The SIT layouts."""

    folder: LocalPath | None = None
    """Layout files that override the shipped ones."""


class Settings(Section):
    """The whole of `mcc.toml`."""

    mcc: Annotated[str, StringConstraints(to_upper=True)] | None = None
    """The MCC that this is, such as FMCC."""

    rules: Rules = _DEFAULTS
    map: MapSettings = _DEFAULTS
    network: NetworkSettings = _DEFAULTS
    formats: FormatSettings = _DEFAULTS
    luts: dict[LutId, LutSettings] = _DEFAULTS
    satellites: dict[int, SatelliteSettings] = _DEFAULTS
    space: SpaceSettings = _DEFAULTS
    qms: QmsSettings = _DEFAULTS
    destinations: dict[str, DestinationSettings] = _DEFAULTS
    links: dict[str, LinkSettings] = _DEFAULTS
    delivery: DeliverySettings = _DEFAULTS
    accounting: AccountingSettings = _DEFAULTS
    monitoring: MonitoringSettings = _DEFAULTS
    console: ConsoleSettings = _DEFAULTS
    store: StoreSettings = _DEFAULTS
    log: LogSettings = _DEFAULTS
