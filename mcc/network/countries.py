"""Country codes (ITU maritime identification digits) and who answers for each."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

from mcc.network import shipped
from mcc.network.spocs import require_spoc
from mcc.settings import BadSettingError
from mcc.settings.network import NetworkSettings


@dataclass(frozen=True, slots=True)
class Country:
    name: str
    spoc: str
    own_spocs: frozenset[str]
    flag_state: str


def country_codes(settings: NetworkSettings) -> Mapping[int, str]:
    """Every allocated country code, with the ISO code of its country or territory."""
    allocated = {int(row["code"]): row["iso"] for row in shipped.rows("countries.csv")}
    return MappingProxyType(allocated | settings.country_codes)


def read_countries(
    settings: NetworkSettings, region_spocs: Mapping[str, str], spocs: frozenset[str]
) -> dict[int, Country]:
    codes = country_codes(settings)
    _check(settings, codes, frozenset(region_spocs), spocs)
    rows = {int(row["code"]): row for row in shipped.rows("countries.csv")}
    names = {row["iso"]: row["name"] for row in rows.values()}
    # What is shipped about a code no longer holds once it is given to another country.
    kept = {code for code, row in rows.items() if row["iso"] == codes[code]}

    def exceptions(table: str) -> dict[int, Any]:
        entries = shipped.tables("territories.toml")[table].items()
        return {int(code): value for code, value in entries if int(code) in kept}

    regions = exceptions("country_spocs")
    own_spocs = exceptions("own_spocs") | settings.own_spocs
    flag_states = exceptions("flag_states") | settings.flag_states
    countries = {}
    for code, iso in codes.items():
        name = rows[code]["name"] if code in kept else names.get(iso, iso)
        spoc = settings.country_spocs.get(code) or region_spocs[regions.get(code, iso)]
        countries[code] = Country(
            name=settings.country_names.get(code, name),
            spoc=spoc,
            own_spocs=frozenset((spoc, *own_spocs.get(code, ()))),
            flag_state=flag_states.get(code, iso),
        )
    return countries


def _check(
    settings: NetworkSettings,
    codes: Mapping[int, str],
    regions: frozenset[str],
    spocs: frozenset[str],
) -> None:
    for table in ("country_names", "country_spocs", "own_spocs", "flag_states"):
        for code in getattr(settings, table):
            if code not in codes:
                problem = f"{code} is not allocated; add it to network.country_codes"
                raise BadSettingError(f"network.{table}.{code}", problem)
    for code, iso in settings.country_codes.items():
        require_spoc(f"network.country_codes.{code}", iso, regions)
    for code, iso in settings.flag_states.items():
        require_spoc(f"network.flag_states.{code}", iso, regions)
    for code, spoc in settings.country_spocs.items():
        require_spoc(f"network.country_spocs.{code}", spoc, spocs)
    for code, own in settings.own_spocs.items():
        for spoc in own:
            require_spoc(f"network.own_spocs.{code}", spoc, spocs)
