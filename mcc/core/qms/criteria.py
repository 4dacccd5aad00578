"""The thresholds of A.003 2.5.2 to 2.5.5. Ratios are compared as exact fractions."""

import operator
from collections.abc import Iterable
from fractions import Fraction

from mcc.core.qms.ratios import Figure, Measure
from mcc.core.qms.standing import Metric, Status
from mcc.settings.qms import QmsSettings, Rates
from mcc.values import value

DAYS_TO_RED = 4
"""Successive days of poor availability (2.5.2, 2.5.3)."""

_WORST_FIRST = (Status.RED, Status.YELLOW, Status.GREEN, Status.GREEN_PLUS)
_COMPARISONS = {
    "green_from": operator.ge,
    "green_above": operator.gt,
    "green_below": operator.lt,
    "green_plus_from": operator.ge,
    "red_below": operator.lt,
    "red_up_to": operator.le,
    "red_from": operator.ge,
}


@value
class _Criterion:
    metric: Metric
    rates: Rates
    least_sample: int = 0


def _meo_accuracy(red_below: int, green_from: int, green_plus_from: int) -> _Criterion:
    rates = Rates(red_below=red_below, green_from=green_from, green_plus_from=green_plus_from)
    return _Criterion(Metric.MEO_ACCURACY, rates, 20)


def _bands(metric: Metric, red_below: int, green_from: int, least_sample: int = 0) -> _Criterion:
    return _Criterion(metric, Rates(red_below=red_below, green_from=green_from), least_sample)


_CRITERIA = {
    Measure.LEO_AVAILABILITY: _bands(Metric.LEO_AVAILABILITY, 80, 80),
    # A LEOLUT is never Yellow. Here that stands for the warning of 2.5.4.1.
    Measure.LEO_ACCURACY_5: _bands(Metric.LEO_ACCURACY, 60, 95),
    Measure.LEO_ACCURACY_10: _Criterion(Metric.LEO_ACCURACY, Rates(green_from=98)),
    Measure.LEO_ACCURACY_20: _Criterion(Metric.LEO_ACCURACY, Rates(red_below=80)),
    Measure.GEO_AVAILABILITY: _bands(Metric.GEO_AVAILABILITY, 80, 80),
    Measure.MEO_ACCURACY_SINGLE_5: _meo_accuracy(50, 75, 90),
    Measure.MEO_ACCURACY_SINGLE_20: _meo_accuracy(80, 90, 90),
    Measure.MEO_ACCURACY_MULTI_5: _meo_accuracy(65, 90, 95),
    Measure.MEO_ACCURACY_MULTI_20: _meo_accuracy(80, 90, 90),
    Measure.MEO_LOCATION_SINGLE: _bands(Metric.MEO_LOCATION, 65, 90, 20),
    Measure.MEO_LOCATION_MULTI: _bands(Metric.MEO_LOCATION, 73, 98, 20),
    Measure.MEO_DETECTION: _Criterion(
        Metric.MEO_DETECTION, Rates(red_below=97, green_above=99), 100
    ),
    Measure.MEO_LOCAL_ANTENNA: _bands(Metric.MEO_LOCAL_ANTENNA, 80, 95, 20),
    Measure.MEO_TIMELINESS: _bands(Metric.MEO_TIMELINESS, 80, 95, 20),
    Measure.MEO_EHE_QUALITY: _Criterion(
        Metric.MEO_EHE_QUALITY, Rates(red_up_to=91, green_above=92, green_below=98, red_from=99), 20
    ),
}


def measures_of(metric: Metric) -> list[Measure]:
    return [measure for measure, each in _CRITERIA.items() if each.metric is metric]


def rates_of(measure: Measure, settings: QmsSettings) -> dict[str, Fraction]:
    """As ratios, by their names in `Rates`. The settings outrank the standard (2.4.2.1)."""
    own = (rates for name, rates in settings.rates.items() if name == measure.value)
    percents = {
        name: percent
        for rates in (_CRITERIA[measure].rates, *own)
        for name, percent in rates.model_dump(exclude_none=True).items()
    }
    return {name: Fraction(str(percent)) / 100 for name, percent in percents.items()}


def grade(figure: Figure, settings: QmsSettings) -> Status | None:
    """None if there is too little data. One beacon's ratio has no minimum."""
    sample, ratio = figure.total if figure.sample is None else figure.sample, figure.ratio
    if ratio is None or (figure.beacon is None and sample < _CRITERIA[figure.measure].least_sample):
        return None
    rates = rates_of(figure.measure, settings)
    holds = {name: _COMPARISONS[name](ratio, rate) for name, rate in rates.items()}
    is_plus = holds.pop("green_plus_from", False)
    if any(is_so for name, is_so in holds.items() if name.startswith("red")):
        return Status.RED
    if not all(is_so for name, is_so in holds.items() if name.startswith("green")):
        return Status.YELLOW
    return Status.GREEN_PLUS if is_plus else Status.GREEN


def verdict(metric: Metric, figures: Iterable[Figure], settings: QmsSettings) -> Status | None:
    """The lowest grade of its ratios for all beacons, or None if any lacks one (2.5.1)."""
    of_all = (figure for figure in figures if figure.beacon is None)
    grades = [each for figure in of_all if (each := grade(figure, settings))]
    if len(grades) < len(measures_of(metric)):
        return None
    return min(grades, key=_WORST_FIRST.index)


def conforms(status: Status) -> bool:
    return status in (Status.GREEN, Status.GREEN_PLUS)
