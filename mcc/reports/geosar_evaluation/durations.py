"""O-1, the time advantage of GEOSAR, and O-3, the duration of transmissions."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import timedelta
from math import ceil

from mcc.reports.geosar_evaluation.gathering import Activation
from mcc.reports.geosar_evaluation.statistics import (
    ALL,
    SPREAD_COLUMNS,
    Key,
    Spread,
    in_order,
    keys,
    label,
)
from mcc.reports.report_parts import Part, Plot, Series, Table

STEP = timedelta(minutes=10)
HOUR = timedelta(hours=1)
ADVANTAGE_STEPS = (*(str(minutes) for minutes in range(10, 181, 10)), ">180")
SHORT_STEPS = (
    "0-10, single",
    "0-10, several",
    *(f"{low}-{low + 10}" for low in range(10, 120, 10)),
)


def _histogram(title: str, x_label: str, steps: tuple[str, ...], counts: Counter[int]) -> Plot:
    heights = [counts[index] for index in range(len(steps))]
    return Plot(title, x_label, "Activations", [Series(ALL, steps, heights)] if counts else [])


class TimeAdvantage:
    def __init__(self) -> None:
        self._steps: dict[Key, Counter[int]] = defaultdict(Counter)
        self._spreads: dict[str, Spread] = defaultdict(Spread)
        self._leosar_first: Counter[str] = Counter()

    def add(self, activation: Activation) -> None:
        if activation.leosar is None:
            return
        for satellite, relay in activation.geosar.items():
            advantage = activation.leosar.received - relay.received
            if advantage < timedelta() or not (advantage or relay.before_leosar):
                self._leosar_first[label(satellite)] += 1
                continue
            self._spreads[label(satellite)].add(advantage)
            step = min(max(ceil(advantage / STEP), 1), len(ADVANTAGE_STEPS)) - 1
            for key in keys(satellite, relay.received):
                self._steps[key][step] += 1

    def parts(self) -> Iterator[Part]:
        yield Table(
            "o1-statistics",
            "O-1: potential time advantage (PTA)",
            ("Satellite", "PTAs", "LEOSAR first", *SPREAD_COLUMNS),
            [
                (
                    each,
                    len(spread := self._spreads[each]),
                    self._leosar_first[each],
                    *spread.cells(),
                )
                for each in sorted({*self._spreads, *self._leosar_first, ALL})
            ],
            "From the first GEOSAR alert to the first LEOSAR alert, for this MCC's country codes.",
        )
        steps = range(len(ADVANTAGE_STEPS))
        yield Table(
            "o1-histogram",
            "O-1: PTAs by month, up to so many minutes",
            ("Satellite", "Month", *ADVANTAGE_STEPS, "Total"),
            [
                (*key, *(self._steps[key][step] for step in steps), self._steps[key].total())
                for key in in_order(self._steps)
            ],
        )
        title = "O-1: PTAs of all satellites"
        yield _histogram(title, "Up to (minutes)", ADVANTAGE_STEPS, self._steps[ALL, ALL])


class Durations:
    def __init__(self) -> None:
        self._short: dict[Key, Counter[int]] = defaultdict(Counter)
        self._hours: dict[Key, Counter[int]] = defaultdict(Counter)
        self._spreads: dict[str, Spread] = defaultdict(Spread)

    def add(self, activation: Activation) -> None:
        for satellite, relay in activation.geosar.items():
            duration = relay.last - relay.first
            self._spreads[label(satellite)].add(duration)
            for key in keys(satellite, relay.received):
                self._hours[key][duration // HOUR] += 1
                if duration < 2 * HOUR:
                    self._short[key][duration // STEP + 1 if duration else 0] += 1

    def parts(self) -> Iterator[Part]:
        yield Table(
            "o3-statistics",
            "O-3: duration of transmissions",
            ("Satellite", "Activations", *SPREAD_COLUMNS),
            [
                (each, len(self._spreads[each]), *self._spreads[each].cells())
                for each in sorted({*self._spreads, ALL})
            ],
            "From the first to the last GEOSAR detection that reached this MCC. A GEOLUT does not"
            " send every burst, so these are lower bounds.",
        )
        yield Table(
            "o3-minutes",
            "O-3: durations under two hours, in minutes",
            ("Satellite", "Month", *SHORT_STEPS),
            [
                (*key, *(self._short[key][step] for step in range(len(SHORT_STEPS))))
                for key in in_order(self._short)
            ],
            "The first step is split into those with one error-free message and those with more.",
        )
        title = "O-3: durations under two hours, all satellites"
        yield _histogram(title, "Minutes", SHORT_STEPS, self._short[ALL, ALL])
        yield Table(
            "o3-hours",
            "O-3: all durations, in hours",
            ("Satellite", "Month", "Hours", "Activations"),
            [
                (*key, f"{hour}-{hour + 1}", count)
                for key in in_order(self._hours)
                for hour, count in sorted(self._hours[key].items())
            ],
        )
