"""The whole of `mcc.toml`."""

from typing import Annotated

from pydantic import Field, StringConstraints

from mcc.settings.daemon import LogSettings, StoreSettings
from mcc.settings.links import DestinationSettings, LinkSettings
from mcc.settings.network import MapSettings, NetworkSettings
from mcc.settings.rules import Rules
from mcc.settings.section import Section
from mcc.settings.sources import FormatSettings, LutSettings, SatelliteSettings

LutId = Annotated[str, StringConstraints(pattern=r"^[0-9]{4}$")]


class Settings(Section):
    """The whole of `mcc.toml`."""

    mcc: Annotated[str, StringConstraints(to_upper=True)] | None = None
    """The MCC that this is, such as FMCC."""

    rules: Rules = Field(default={})
    map: MapSettings = Field(default={})
    network: NetworkSettings = Field(default={})
    formats: FormatSettings = Field(default={})
    luts: dict[LutId, LutSettings] = Field(default={})
    satellites: dict[int, SatelliteSettings] = Field(default={})
    destinations: dict[str, DestinationSettings] = Field(default={})
    links: dict[str, LinkSettings] = Field(default={})
    store: StoreSettings = Field(default={})
    log: LogSettings = Field(default={})
