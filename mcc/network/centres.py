"""The MCCs and their LUTs (A.001 5.3)."""

from collections.abc import Container, Iterable
from dataclasses import dataclass

from mcc.network import shipped
from mcc.settings import BadSettingError
from mcc.settings.network import NetworkSettings


@dataclass(frozen=True, slots=True)
class Lut:
    """A ground station. What A.001 does not tell is None."""

    kind: str
    """LEOLUT, GEOLUT or MEOLUT."""
    id: str | None
    site: str | None
    latitude: float | None
    longitude: float | None


@dataclass(frozen=True, slots=True)
class Mcc:
    name: str
    id: str
    region: str
    """Its data distribution region, such as Central."""
    nodal: str
    """The nodal MCC of that region, which may be this one."""
    home: str
    """The ISO code of its national RCC."""
    backups: tuple[str, ...]
    luts: tuple[Lut, ...]

    @property
    def is_nodal(self) -> bool:
        return self.nodal == self.name


def read_mccs(settings: NetworkSettings) -> dict[str, Mcc]:
    data = shipped.tables("mccs.toml")
    for name in settings.mcc_ids:
        require_mccs(f"network.mcc_ids.{name}", [name], data["mccs"])
    mccs = {
        name: Mcc(
            name=name,
            id=settings.mcc_ids.get(name, entry["id"]),
            region=entry["region"],
            nodal=data["regions"][entry["region"]]["nodal"],
            home=entry["home"],
            backups=tuple(entry["backups"]),
            luts=tuple(_lut(row) for row in shipped.rows("luts.csv") if row["mcc"] == name),
        )
        for name, entry in data["mccs"].items()
    }
    for name, mcc_id in settings.mcc_ids.items():
        for other in mccs.values():
            if other.id == mcc_id and other.name != name:
                raise BadSettingError(f"network.mcc_ids.{name}", f"{mcc_id} is {other.name}'s ID")
    return mccs


def require_mccs(key: str, names: Iterable[str], known: Container[str]) -> None:
    for name in names:
        if name not in known:
            choices = ", ".join(shipped.tables("mccs.toml")["mccs"])
            raise BadSettingError(key, f"no MCC is named {name}; the MCCs are {choices}")


def _lut(row: dict[str, str]) -> Lut:
    return Lut(
        kind=row["kind"],
        id=row["id"] or None,
        site=row["site"] or None,
        latitude=float(row["latitude"]) if row["latitude"] else None,
        longitude=float(row["longitude"]) if row["longitude"] else None,
    )
