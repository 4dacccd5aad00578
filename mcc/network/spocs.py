"""Region to SPOC, and SPOC to MCCs."""

from mcc.network import shipped
from mcc.network.centres import require_mccs
from mcc.settings import BadSettingError
from mcc.settings.network import NetworkSettings


def read_spoc_mccs(settings: NetworkSettings) -> dict[str, tuple[str, ...]]:
    mccs = shipped.tables("mccs.toml")["mccs"]
    serving: dict[str, set[str]] = {}
    for name, entry in mccs.items():
        for spoc in entry["spocs"]:
            serving.setdefault(spoc, set()).add(name)
    for spoc, names in settings.spoc_mccs.items():
        require_mccs(f"network.spoc_mccs.{spoc}", names, mccs)
        serving[spoc] = set(names)
    return {spoc: tuple(sorted(names)) for spoc, names in sorted(serving.items())}


def read_region_spocs(settings: NetworkSettings, spocs: frozenset[str]) -> dict[str, str]:
    for region, spoc in settings.region_spocs.items():
        require_spoc(f"network.region_spocs.{region}", spoc, spocs)
    unlisted: dict[str, str] = shipped.tables("territories.toml")["region_spocs"]
    return unlisted | {spoc: spoc for spoc in spocs} | settings.region_spocs


def require_spoc(key: str, spoc: str, spocs: frozenset[str]) -> None:
    if spoc not in spocs:
        raise BadSettingError(key, f"no MCC serves {spoc}; give it one in network.spoc_mccs")
