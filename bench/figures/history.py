"""The cost of a message for a site with a long history, and with a tenth of it."""

import time
from collections.abc import Iterable
from datetime import UTC, datetime
from pathlib import Path
from random import Random

from bench import spool, stores
from bench.figure import FLAT_COST, Figure
from bench.readings import Pair, Reading
from bench.run import MCC, Run
from mcc.distribution.geometry import travel
from mcc.drills.alert_traffic import DISTRESS_MODELS, FRANCE
from mcc.network import Network
from mcc.settings import Settings
from mcc.simulator.beacons.activations import activate
from mcc.simulator.beacons.models import any_model
from mcc.simulator.feed import FeedMessage
from mcc.simulator.luts.sit_writer import SitWriter
from mcc.simulator.luts.solving import Solution, solutions
from mcc.simulator.luts.stations import luts_of
from sid_formats import Formats

SECONDS_A_REPORT = 300
"""A first guess, for all the LUTs together."""


class _Stories:
    """Beacons that have been on for long. Both sides are timed on the same last reports."""

    def __init__(self, run: Run) -> None:
        self._centre = Network(Settings().network).mccs[MCC]
        self._random = Random(run.seed)
        long, short = run.sizes.history, run.sizes.history // 10
        stories: dict[str, list[Solution]] = {}
        while len(stories) * short < run.sizes.samples:
            story = self._story(long + short)
            stories[story[0].activation.hex_id] = story

        def part(start: int, end: int | None) -> list[tuple[FeedMessage, datetime]]:
            return self._written(each for story in stories.values() for each in story[start:end])

        self.long = stores.made_of(run, part(0, long))
        self.short = stores.made_of(run, part(long - short, long))
        self.latest = [message for message, _ in part(long, None)]

    def _story(self, reports: int) -> list[Solution]:
        random, end, seconds = self._random, time.time() - 60, reports * SECONDS_A_REPORT
        place = travel(FRANCE.centre, random.uniform(0, 360), random.uniform(0, 300))
        model, luts = any_model(random, DISTRESS_MODELS), luts_of(self._centre).values()
        while True:
            beacon = activate(random, model, FRANCE.country, place, end - seconds, end)
            heard = [each for lut in luts for each in solutions(lut, beacon, random, noise=0)]
            heard = sorted((each for each in heard if each.ready < end), key=lambda it: it.ready)
            if len(heard) >= reports:
                return heard[-reports:]
            seconds *= 2

    def _written(self, heard: Iterable[Solution]) -> list[tuple[FeedMessage, datetime]]:
        writer = SitWriter(Formats.load(), self._centre)
        # A transmit time has no seconds, and no detection may seem to come after it.
        timed = [(each, datetime.fromtimestamp(each.ready + 60, UTC)) for each in heard]
        return [(writer.write(each, at), at) for each, at in sorted(timed, key=lambda it: it[1])]


def measure(run: Run) -> Pair:
    stories = run.shared(_Stories)

    def cost(store: Path) -> Reading:
        return spool.cost_on_copy(run, stories.latest, None, store)

    return run.both(lambda: cost(stories.long), lambda: cost(stories.short))


FIGURE = Figure("history", "ms", "a tenth", FLAT_COST, measure)
