"""The traffic that one MCC gets from its own LUTs."""

from collections.abc import Callable, Collection, Iterator
from datetime import datetime
from itertools import islice
from math import asin, degrees, sqrt
from random import Random

from mcc.distribution.alert import System
from mcc.distribution.geometry import Position, travel
from mcc.network import Network
from mcc.settings import BadSettingError, Settings
from mcc.simulator.beacons.activations import Activation, activate, usual_seconds
from mcc.simulator.beacons.models import PLAIN_MODELS, Model, any_model
from mcc.simulator.luts.sit_writer import FeedMessage, SitWriter
from mcc.simulator.luts.solving import Solution, solutions
from mcc.simulator.luts.stations import luts_of
from sid_formats import Formats

__all__ = ["FeedMessage", "feed", "live_feed"]

HOUR = 3600
NOISE = 0.05
NEARBY_KM = 2000
FARAWAY_SHARE = 0.2
FOREIGN_SHARE = 0.3
BEACONS_AT_ONCE = 5
STALE_SECONDS = 12 * HOUR


def feed(
    mcc: str,
    *,
    seed: int,
    count: int,
    start: datetime,
    distinct: bool = False,
    systems: Collection[System] = tuple(System),
    harsh: bool = False,
) -> Iterator[FeedMessage]:
    """`count` messages, all transmitted at `start`. The same arguments give the same bytes.

    Beacons of every sort are heard several times over the three hours before `start`. With
    `harsh`, the LUTs pass on messages that bit errors have damaged. With `distinct`, each message
    is the only one of a valid first-generation beacon, heard in the last hour, and gives an alert.
    """
    messages = live_feed(
        Settings(mcc=mcc),
        seed=seed,
        clock=lambda: start,
        distinct=distinct,
        systems=systems,
        harsh=harsh,
    )
    return islice(messages, count)


def live_feed(
    settings: Settings,
    *,
    seed: int,
    clock: Callable[[], datetime],
    distinct: bool = False,
    systems: Collection[System] = tuple(System),
    writer: SitWriter | None = None,
    harsh: bool = False,
) -> Iterator[FeedMessage]:
    """An endless feed. Each message is current by `clock` at the moment when it is asked for.

    A `writer` that has been used before carries its message numbers on.
    """
    network = Network(settings.network)
    if settings.mcc is None or settings.mcc not in network.mccs:
        raise BadSettingError("mcc", f"expected one of {', '.join(network.mccs)}")
    if not systems:
        raise ValueError("a feed needs at least one satellite system")
    writer = writer or SitWriter(Formats.load(settings.formats.folder), network.mccs[settings.mcc])
    traffic = _Traffic(network, settings.mcc, Random(seed), systems, harsh)
    return _written(writer, traffic.one_each if distinct else traffic.overlapping, clock)


def _written(
    writer: SitWriter, heard_by: Callable[[float], list[Solution]], clock: Callable[[], datetime]
) -> Iterator[FeedMessage]:
    while True:
        # A transmit time has no seconds, and no detection may seem to come after it.
        for solution in heard_by(clock().timestamp() // 60 * 60):
            now = clock()
            if 0 <= now.timestamp() - solution.last < STALE_SECONDS:
                yield writer.write(solution, now)


class _Traffic:
    """Activations in the recent past, mostly of the MCC's own countries and near its LUTs."""

    def __init__(
        self, network: Network, mcc: str, random: Random, systems: Collection[System], harsh: bool
    ) -> None:
        self._harsh = harsh
        self._random = random
        # Kept apart, so that a seed gives the same beacons whichever satellites happen to be up.
        self._errors = Random(random.random())
        self._luts = [lut for lut in luts_of(network.mccs[mcc]).values() if lut.system in systems]
        self._countries = sorted(network.country_codes)
        spocs = network.spocs_of(mcc)
        own = [code for code in self._countries if network.spoc_of_country(code) in spocs]
        self._own_countries = own or self._countries
        self._used: set[str] = set()

    def overlapping(self, now: float) -> list[Solution]:
        """All that the LUTs have reported of a few beacons by `now`, in the order of reporting."""
        heard: list[Solution] = []
        for _ in range(BEACONS_AT_ONCE):
            start = now - self._random.uniform(0.5, 3) * HOUR
            model = any_model(self._random)
            activation = self._activation(model, start, start + usual_seconds(self._random, model))
            for lut in self._luts:
                heard += solutions(lut, activation, self._errors, NOISE, harsh=self._harsh)
        return sorted((each for each in heard if each.ready <= now), key=lambda each: each.ready)

    def one_each(self, now: float) -> list[Solution]:
        """One clean solution of a new beacon, or none if the chosen LUT misses it."""
        start = now - self._random.uniform(0.1, 0.95) * HOUR
        activation = self._activation(any_model(self._random, PLAIN_MODELS), start, now)
        if activation.hex_id in self._used:
            return []
        lut = self._random.choice(self._luts)
        # Playback is not waited for: a LEOLUT can go for more than an hour without a pass.
        for solution in solutions(lut, activation, self._errors, noise=0):
            # A single MEOSAR burst may be held back as uncorroborated (A.001 4.2.1.4).
            if solution.bursts > 1 and activation.start <= solution.first <= solution.last < now:
                self._used.add(activation.hex_id)
                return [solution]
        return []

    def _activation(self, model: Model, start: float, end: float) -> Activation:
        random = self._random
        if random.random() < FARAWAY_SHARE:
            position = Position(degrees(asin(random.uniform(-1, 1))), random.uniform(-180, 180))
        else:
            centre = random.choice(self._luts).position
            position = travel(centre, random.uniform(0, 360), NEARBY_KM * sqrt(random.random()))
        countries = self._countries if random.random() < FOREIGN_SHARE else self._own_countries
        return activate(random, model, random.choice(countries), position, start, end)
