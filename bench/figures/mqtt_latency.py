"""The 99th percentile of an alert's time from MQTT to MQTT, at a steady rate."""

from collections.abc import Sequence
from statistics import quantiles

from bench import broker
from bench.figure import Figure, Target
from bench.readings import Pair
from bench.run import Run

PER_SECOND = 100


def _p99_ms(trips: Sequence[broker.Trip]) -> float:
    delays = [(each.received - each.sent) * 1000 for each in trips]
    return quantiles(delays, n=100, method="inclusive")[-1]


def measure(run: Run) -> Pair:
    return broker.compare(run, run.sizes.samples, PER_SECOND, _p99_ms)


FIGURE = Figure("mqtt-latency", "ms", broker.RELAY, Target("<=", 2), measure)
