"""The beacons of a trial, and which LUTs listen to each."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from math import asin, degrees, sqrt
from random import Random

from mcc.beacon import Kind
from mcc.distribution.alert import System
from mcc.distribution.geometry import Position, travel
from mcc.network import Network
from mcc.network.service_areas import ServiceAreas
from mcc.simulator import satellites
from mcc.simulator.beacons.activations import USUAL_STRENGTH, Activation, activate, usual_seconds
from mcc.simulator.beacons.models import Role, any_model
from mcc.simulator.luts.solving import Lut, solutions
from mcc.simulator.luts.stations import luts_of
from mcc.simulator.trial.borders import Borders
from mcc.simulator.trial.conditions import Conditions
from mcc.simulator.trial.mishaps import HOUR, Heard, next_day, with_gross_error, with_one_lut_late

SECONDS_BETWEEN_ACTIVATIONS = 90
NOISE = 0.05
NEARBY_KM = 2000
FARAWAY_SHARE = 0.5
FOREIGN_SHARE = 0.4
WEAK_SHARE = 0.1
WEAK_STRENGTH = 0.25
NEAREST_MCCS = 8
DRIFT_KNOTS = (0.5, 3)
LONG_DRIFT_SHARE = 0.5
LONG_DRIFT_HOURS = (2, 8)
AGAIN_SHARE = 0.5
"""Of the beacons with late data, those that are on again by the time it comes."""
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
    conditions: Conditions
    is_late: bool
    again: Activation | None
    """The same beacon, the next day. The same LUTs listen."""

    def reports(self) -> Heard:
        random = Random(self.seed)
        first = self._heard(self.activation, random)
        second = self._heard(self.again, random) if self.again else []
        return (with_one_lut_late(first, random, second) if self.is_late else first) + second

    def _heard(self, activation: Activation, random: Random) -> Heard:
        harsh, gross_errors = self.conditions.harsh_reception, self.conditions.gross_errors
        return [
            (mcc, with_gross_error(each, random) if random.random() < gross_errors else each)
            for mcc, lut in self.listeners
            for each in solutions(lut, activation, random, NOISE, harsh=harsh)
        ]


class Population:
    """A longer trial of the same seed begins with the same beacons."""

    def __init__(
        self, network: Network, areas: ServiceAreas, seed: int, start: float, conditions: Conditions
    ) -> None:
        self._conditions = conditions
        self._borders = Borders(network, areas) if conditions.near_borders else None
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
            seed = self._random.random()
            is_late = self._random.random() < self._conditions.late
            is_on_again = is_late and activation.hex_id and self._random.random() < AGAIN_SHARE
            again = next_day(activation, self._random) if is_on_again else None
            yield Plan(number, activation, listeners, seed, self._conditions, is_late, again)

    def _position(self) -> Position:
        random = self._random
        borders = self._borders if random.random() < self._conditions.near_borders else None
        if borders and (position := borders.place_near(random)):
            return position
        if random.random() < FARAWAY_SHARE:
            return Position(degrees(asin(random.uniform(-1, 1))), random.uniform(-180, 180))
        site = random.choice(list(self._sites.values()))
        return travel(site, random.uniform(0, 360), NEARBY_KM * sqrt(random.random()))

    def _activation(self, start: float) -> Activation:
        random, position = self._random, self._position()
        own = self._countries_of.get(self._areas.spocs_at(*position)[0])
        country = random.choice(own if own and random.random() > FOREIGN_SHARE else self._countries)
        model = any_model(random)
        end = start + usual_seconds(random, model)
        knots = 0.0
        can_drift = model.role in (Role.DISTRESS, Role.SECURITY) and model.kind is not Kind.ELT_DT
        if can_drift and random.random() < self._conditions.drift:
            knots = random.uniform(*DRIFT_KNOTS)
            if random.random() < LONG_DRIFT_SHARE:
                end = start + random.uniform(*LONG_DRIFT_HOURS) * HOUR
        strength = WEAK_STRENGTH if random.random() < WEAK_SHARE else USUAL_STRENGTH
        return activate(
            random, model, country, position, start, end, strength=strength, drift_knots=knots
        )

    def _listeners(self, position: Position) -> tuple[tuple[str, Lut], ...]:
        """Far fewer than would hear it in life, so that the MCCs depend on each other."""
        random, place = self._random, satellites.to_vector(position)
        by_distance = sorted(
            self._sites,
            key=lambda name: -satellites.dot(satellites.to_vector(self._sites[name]), place),
        )
        near = by_distance[:NEAREST_MCCS]
        chosen = [
            (random.choice(near), System.GEOSAR),
            (random.choice(near), System.LEOSAR),
            (random.choice(by_distance[NEAREST_MCCS:]), System.LEOSAR),
            *((name, System.MEOSAR) for name in random.sample(near, random.choice((0, 1, 1, 2)))),
        ]
        return tuple((name, self._luts[name][system]) for name, system in chosen)
