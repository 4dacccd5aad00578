"""The thresholds of A.003 2.5.2 to 2.5.5. Ratios are compared as exact fractions."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction

from mcc.core.qms.ratios import Figure, Measure
from mcc.core.qms.standing import Metric, Status

DAYS_TO_RED = 4
"""Successive days of poor availability (2.5.2, 2.5.3)."""

_WORST_FIRST = (Status.RED, Status.YELLOW, Status.GREEN, Status.GREEN_PLUS)

_Grading = Callable[[Fraction], Status]


def _bands(*, red_below: int, green: int, green_plus: int | None = None) -> _Grading:
    def grade(percent: Fraction) -> Status:
        if green_plus is not None and percent >= green_plus:
            return Status.GREEN_PLUS
        if percent >= green:
            return Status.GREEN
        return Status.RED if percent < red_below else Status.YELLOW

    return grade


def _detection(percent: Fraction) -> Status:
    if percent > 99:
        return Status.GREEN
    return Status.RED if percent < 97 else Status.YELLOW


def _ehe_quality(percent: Fraction) -> Status:
    if 92 < percent < 98:
        return Status.GREEN
    return Status.RED if percent >= 99 or percent <= 91 else Status.YELLOW


@dataclass(frozen=True, slots=True)
class _Criterion:
    metric: Metric
    grade: _Grading
    least_sample: int = 0


_CRITERIA = {
    Measure.LEO_AVAILABILITY: _Criterion(Metric.LEO_AVAILABILITY, _bands(red_below=80, green=80)),
    # A LEOLUT is never Yellow. Here that stands for the warning of 2.5.4.1.
    Measure.LEO_ACCURACY_5: _Criterion(Metric.LEO_ACCURACY, _bands(red_below=60, green=95)),
    Measure.LEO_ACCURACY_10: _Criterion(Metric.LEO_ACCURACY, _bands(red_below=0, green=98)),
    Measure.LEO_ACCURACY_20: _Criterion(Metric.LEO_ACCURACY, _bands(red_below=80, green=80)),
    Measure.GEO_AVAILABILITY: _Criterion(Metric.GEO_AVAILABILITY, _bands(red_below=80, green=80)),
    Measure.MEO_ACCURACY_SINGLE_5: _Criterion(
        Metric.MEO_ACCURACY, _bands(red_below=50, green=75, green_plus=90), 20
    ),
    Measure.MEO_ACCURACY_SINGLE_20: _Criterion(
        Metric.MEO_ACCURACY, _bands(red_below=80, green=90, green_plus=90), 20
    ),
    Measure.MEO_ACCURACY_MULTI_5: _Criterion(
        Metric.MEO_ACCURACY, _bands(red_below=65, green=90, green_plus=95), 20
    ),
    Measure.MEO_ACCURACY_MULTI_20: _Criterion(
        Metric.MEO_ACCURACY, _bands(red_below=80, green=90, green_plus=90), 20
    ),
    Measure.MEO_LOCATION_SINGLE: _Criterion(
        Metric.MEO_LOCATION, _bands(red_below=65, green=90), 20
    ),
    Measure.MEO_LOCATION_MULTI: _Criterion(Metric.MEO_LOCATION, _bands(red_below=73, green=98), 20),
    Measure.MEO_DETECTION: _Criterion(Metric.MEO_DETECTION, _detection, 100),
    Measure.MEO_LOCAL_ANTENNA: _Criterion(
        Metric.MEO_LOCAL_ANTENNA, _bands(red_below=80, green=95), 20
    ),
    Measure.MEO_TIMELINESS: _Criterion(Metric.MEO_TIMELINESS, _bands(red_below=80, green=95), 20),
    Measure.MEO_EHE_QUALITY: _Criterion(Metric.MEO_EHE_QUALITY, _ehe_quality, 20),
}


def measures_of(metric: Metric) -> list[Measure]:
    return [measure for measure, each in _CRITERIA.items() if each.metric is metric]


def grade(figure: Figure) -> Status | None:
    """None if there is too little data. One beacon's ratio has no minimum."""
    criterion, ratio = _CRITERIA[figure.measure], figure.ratio
    sample = figure.total if figure.sample is None else figure.sample
    if ratio is None or (figure.beacon is None and sample < criterion.least_sample):
        return None
    return criterion.grade(100 * ratio)


def verdict(metric: Metric, figures: Iterable[Figure]) -> Status | None:
    """The lowest grade of its ratios for all beacons, or None if any lacks one (2.5.1)."""
    grades = [each for figure in figures if figure.beacon is None and (each := grade(figure))]
    if len(grades) < len(measures_of(metric)):
        return None
    return min(grades, key=_WORST_FIRST.index)


def conforms(status: Status) -> bool:
    return status in (Status.GREEN, Status.GREEN_PLUS)
