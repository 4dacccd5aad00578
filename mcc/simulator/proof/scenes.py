"""The small network, its places, and the maps on which its MCCs agree or differ."""

import json
from dataclasses import dataclass
from pathlib import Path

from mcc.distribution.addressing.authorities import SPOC
from mcc.distribution.geometry import Position
from mcc.settings import Settings
from mcc.settings.network import MapSettings

MCCS = {"ITMCC": "IT", "FMCC": "FR", "SPMCC": "ES", "ALMCC": "DZ"}
"""A member, its nodal MCC, another nodal MCC and its member, each with one region."""
COUNTRY_CODES = {"IT": 247, "FR": 227, "ES": 224, "DZ": 605}

PLACES = {"west": Position(45, 9.94), "east": Position(45, 10.07), "far": Position(45, 20)}
"""The first two are 10 km apart, and so match. A border runs between them."""
BORDERS = {"=": 10.0, "w": 10.153, "e": 9.847}
"""Its longitude on the true map, and on those 12 km off that give both places to one side."""


@dataclass(frozen=True, slots=True)
class Scene:
    west: str
    east: str
    far: str
    registry: str
    """The beacon's country."""
    maps: str
    """A key of BORDERS for each MCC."""
    most_alerts: int | None = None
    """Where a longer sequence would need too much memory."""

    def __str__(self) -> str:
        regions = f"west {self.west}, east {self.east}, far {self.far}"
        sides = {"w": "gives both to the west", "e": "gives both to the east"}
        its = zip(MCCS, self.maps, strict=True)
        maps = ", ".join(f"{mcc} {sides[side]}" for mcc, side in its if side in sides)
        return f"{regions}, beacon of {self.registry}; {maps or 'equal maps'}"

    def responsible(self, place: str) -> set[str]:
        """By any MCC's map."""
        if place == "far":
            return {SPOC + self.far}
        sides = {place[0] if side == "=" else side for side in self.maps}
        return {SPOC + (self.west if side == "w" else self.east) for side in sides}

    def settings_of(self, mcc: str, settings: Settings, folder: Path) -> Settings:
        """Writes that MCC's map into the folder."""
        border = BORDERS[self.maps[list(MCCS).index(mcc)]]
        (other,) = set(MCCS.values()) - {self.west, self.east, self.far}
        spans = {
            self.west: (0, border),
            self.east: (border, 15),
            self.far: (15, 30),
            other: (30, 40),
        }
        features = [
            {
                "type": "Feature",
                "properties": {"region": region},
                "geometry": {
                    "type": "Polygon",
                    "coordinates": [[[west, 40], [east, 40], [east, 50], [west, 50], [west, 40]]],
                },
            }
            for region, (west, east) in spans.items()
        ]
        folder.mkdir(parents=True, exist_ok=True)
        file = folder.resolve() / "map.geojson"
        file.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
        own_map = MapSettings(file=file, replaces="all", buffer_km=settings.map.buffer_km)
        return settings.model_copy(update={"mcc": mcc, "map": own_map})


SCENES = (
    # In the last, each MCC differs from its neighbours, and the border is between the members.
    Scene("FR", "ES", "IT", "DZ", "===="),
    Scene("FR", "ES", "DZ", "FR", "eeww"),
    Scene("IT", "DZ", "FR", "ES", "ewew", most_alerts=2),
)
