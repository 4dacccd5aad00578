"""Places near a border between two MCCs' areas, where maps that differ matter."""

from itertools import accumulate, pairwise
from random import Random

from mcc.distribution.geometry import Position, distance_km, travel
from mcc.network import Network
from mcc.network.service_areas import ServiceAreas

NEAR_KM = 15
MOST_TRIES = 1000


class Borders:
    def __init__(self, network: Network, areas: ServiceAreas) -> None:
        self._network = network
        self._areas = areas
        self._edges = [
            (Position(*one[::-1]), Position(*other[::-1]))
            for _, polygon in areas.map.parts()
            for one, other in pairwise(polygon.exterior.segmentize(1).coords)
        ]
        self._lengths = list(accumulate(distance_km(*edge) for edge in self._edges))

    def place_near(self, random: Random) -> Position | None:
        """Each kilometre of border is as likely as any other. None on a map that has none."""
        for _ in range(MOST_TRIES):
            ((one, other),) = random.choices(self._edges, cum_weights=self._lengths)
            share, bearing = random.random(), random.uniform(0, 360)
            on_edge = Position(*(a + share * (b - a) for a, b in zip(one, other, strict=True)))
            here, there = (self._mccs_at(travel(on_edge, bearing, km)) for km in (0.1, -0.1))
            if here != there:
                return travel(on_edge, bearing, random.uniform(0, NEAR_KM))
        return None

    def _mccs_at(self, position: Position) -> set[str]:
        spocs = self._areas.spocs_at(*position)
        return {mcc for spoc in spocs for mcc in self._network.mccs_serving(spoc)}
