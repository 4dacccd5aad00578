"""The daemon's rate from MQTT to MQTT, while it is never short of input."""

from collections.abc import Sequence

from bench import broker
from bench.figure import Figure, Target
from bench.readings import Pair
from bench.run import Run


def _rate(trips: Sequence[broker.Trip]) -> float:
    return len(trips) / (trips[-1].received - min(each.sent for each in trips))


def measure(run: Run) -> Pair:
    return broker.compare(run, run.sizes.count, None, _rate)


FIGURE = Figure("mqtt", "/s", broker.RELAY, Target(">=", 1), measure)
