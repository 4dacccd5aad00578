"""The beacons of a trial, and which LUTs listen to each."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from math import asin, degrees, sqrt
from random import Random

from mcc.distribution.alert import System
from mcc.distribution.geometry import Position, travel
from mcc.network import Network
from mcc.network.service_areas import ServiceAreas
from mcc.simulator import sky
from mcc.simulator.activations import USUAL_STRENGTH, Activation, activate, usual_seconds
from mcc.simulator.luts import Lut, Solution, solutions
from mcc.simulator.models import any_model
from mcc.simulator.stations import luts_of

SECONDS_BETWEEN_ACTIVATIONS = 90
NOISE = 0.05
NEARBY_KM = 2000
FARAWAY_SHARE = 0.5
FOREIGN_SHARE = 0.4
WEAK_SHARE = 0.1
WEAK_STRENGTH = 0.25
NEAREST_MCCS = 8
SAME_BEACON_DIGITS = 12
"""So much of an ID makes two second-generation beacons one (A.001 3.1.4)."""


@dataclass(frozen=True, slots=True)
class Plan:
    number: int
    """From 1."""
    activation: Activation
    listeners: tuple[tuple[str, Lut], ...]
    """Each LUT after its MCC."""
    seed: float

    def reports(self) -> list[tuple[str, Solution]]:
        random = Random(self.seed)
        return [
            (mcc, solution)
            for mcc, lut in self.listeners
            for solution in solutions(lut, self.activation, random, NOISE)
        ]


class Population:
    """A longer trial of the same seed begins with the same beacons."""

    def __init__(self, network: Network, areas: ServiceAreas, seed: int, start: float) -> None:
        self._random = Random(seed)
        self._start = start
        self._areas = areas
        self._luts = {name: luts_of(mcc) for name, mcc in network.mccs.items()}
        self._sites = {name: luts[System.MEOSAR].position for name, luts in self._luts.items()}
        self._countries = sorted(network.country_codes)
        self._countries_of: dict[str, list[int]] = {}
        for code in self._countries:
            self._countries_of.setdefault(network.spoc_of_country(code), []).append(code)
        self._used: set[str] = set()

    def __iter__(self) -> Iterator[Plan]:
        time = self._start
        for number in count(1):
            time += self._random.expovariate(1 / SECONDS_BETWEEN_ACTIVATIONS)
            activation = self._activation(time)
            while activation.hex_id and activation.hex_id[:SAME_BEACON_DIGITS] in self._used:
                activation = self._activation(time)
            self._used.add(activation.hex_id[:SAME_BEACON_DIGITS])
            listeners = self._listeners(activation.position)
            yield Plan(number, activation, listeners, self._random.random())

    def _activation(self, start: float) -> Activation:
        random = self._random
        if random.random() < FARAWAY_SHARE:
            position = Position(degrees(asin(random.uniform(-1, 1))), random.uniform(-180, 180))
        else:
            site = random.choice(list(self._sites.values()))
            position = travel(site, random.uniform(0, 360), NEARBY_KM * sqrt(random.random()))
        own = self._countries_of.get(self._areas.spocs_at(*position)[0])
        country = random.choice(own if own and random.random() > FOREIGN_SHARE else self._countries)
        model = any_model(random)
        end = start + usual_seconds(random, model)
        strength = WEAK_STRENGTH if random.random() < WEAK_SHARE else USUAL_STRENGTH
        return activate(random, model, country, position, start, end, strength=strength)

    def _listeners(self, position: Position) -> tuple[tuple[str, Lut], ...]:
        """Far fewer than would hear it in life, so that the MCCs depend on each other."""
        random, place = self._random, sky.to_vector(position)
        by_distance = sorted(
            self._sites, key=lambda name: -sky.dot(sky.to_vector(self._sites[name]), place)
        )
        near = by_distance[:NEAREST_MCCS]
        chosen = [
            (random.choice(near), System.GEOSAR),
            (random.choice(near), System.LEOSAR),
            (random.choice(by_distance[NEAREST_MCCS:]), System.LEOSAR),
            *((name, System.MEOSAR) for name in random.sample(near, random.choice((0, 1, 1, 2)))),
        ]
        return tuple((name, self._luts[name][system]) for name, system in chosen)
