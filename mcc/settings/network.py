"""Changes to the shipped network and map."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, StringConstraints

from mcc.settings.section import LocalPath, Section

IsoCode = Annotated[str, StringConstraints(pattern=r"^[A-Za-z]{2}$", to_upper=True)]
MccName = Annotated[str, StringConstraints(to_upper=True)]
MccId = Annotated[str, StringConstraints(pattern=r"^[0-9]{4}$")]
CountryCode = Annotated[int, Field(ge=100, le=999)]
CountryName = Annotated[
    str, StringConstraints(pattern=r"^[A-Za-z0-9 ().,'-]{1,24}$", to_upper=True)
]
_ONE_OR_MORE = BeforeValidator(lambda value: [value] if isinstance(value, str) else value)


class NetworkSettings(Section):
    """Changes to the shipped MCCs, SPOCs, country codes and routes."""

    country_codes: dict[CountryCode, IsoCode] = Field(default={})
    """Country codes to add or reassign, each with its ISO code, as in `299 = "FR"`."""

    country_names: dict[CountryCode, CountryName] = Field(default={})
    """The name that SIT 185 prints after a country code."""

    country_spocs: dict[CountryCode, IsoCode] = Field(default={})
    """The SPOC that gets a country code's unlocated alerts and NOCRs."""

    own_spocs: dict[CountryCode, Annotated[tuple[IsoCode, ...], _ONE_OR_MORE]] = Field(default={})
    """Further SPOCs whose regions are a country code's own: a position there needs no NOCR."""

    flag_states: dict[CountryCode, IsoCode] = Field(default={})
    """The state whose security authority gets a country code's ship security alerts."""

    region_spocs: dict[str, IsoCode] = Field(default={})
    """The SPOC of a region of the map, as in `AD = "FR"`. By default, the one of the same name."""

    spoc_mccs: dict[IsoCode, Annotated[tuple[MccName, ...], Field(min_length=1), _ONE_OR_MORE]] = (
        Field(default={})
    )
    """The MCCs that serve a SPOC, as in `CY = ["CYMCC"]`. A new key adds a SPOC."""

    mcc_ids: dict[MccName, MccId] = Field(default={})
    """The four-digit ID of an MCC, where the shipped one is wrong."""

    routes: dict[MccName, dict[MccName, MccName]] = Field(default={})
    """Next hops that replace A.001 Table 4-1's, as `HOLDER.DESTINATION = "NEXT"`. Each is for
    one direction."""


class MapSettings(Section):
    """The map of search and rescue regions."""

    file: LocalPath | None = None
    """A GeoJSON map of your own. Without one, the shipped stand-in is used."""

    replaces: Literal["part", "all"] = "part"
    """With `part`, the stand-in answers outside your regions. With `all`, your nearest does."""

    name_property: str | None = None
    """The property that names a region. By default the first of `region`, `srr` and `name`."""

    buffer_km: float = Field(default=0, ge=0, le=1000)
    """A position also belongs to every region within this distance."""
