"""The six measures of a MEOLUT (A.003 2.4.2)."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta

from mcc.core.qms.daily_figures import Figure, Measure
from mcc.core.qms.days import DAY
from mcc.core.qms.lut_names import associated_mcc
from mcc.distribution.alert import Alert, Detection, Doa
from mcc.distribution.geometry import distance_km
from mcc.distribution.kinds.test_beacons import is_reference_beacon
from mcc.messages.reading import Fields
from mcc.monitoring.qms.day_data import Reference, Survey

_ONE_BURST = timedelta(seconds=2.5)
_LONGEST = timedelta(seconds=600)
_EARLY = timedelta(seconds=1)
"""A TRP starts this much before its first burst is due, since no two clocks quite agree."""
_FEWEST_OWN_ANTENNAS = 3

_SINGLE_KM = {Measure.MEO_ACCURACY_SINGLE_5: 5, Measure.MEO_ACCURACY_SINGLE_20: 20}
_MULTI_KM = {Measure.MEO_ACCURACY_MULTI_5: 5, Measure.MEO_ACCURACY_MULTI_20: 20}
_BY_PERIOD = (Measure.MEO_LOCATION_SINGLE, Measure.MEO_LOCATION_MULTI, Measure.MEO_DETECTION)

_Key = tuple[Measure, str | None]
"""With a beacon's name, or None for all."""


def figures(survey: Survey) -> Iterator[Figure]:
    tallies = {lut: _Tally(survey, lut) for lut in survey.luts}
    days = max(survey.settings.meo_days, survey.settings.meo_detection_days)
    for seen, alert in survey.solutions(survey.end - days * DAY):
        tallies[alert.source].add(alert, seen.fields, seen.record.received_at)
    for tally in tallies.values():
        yield from tally.figures()


class _Tally:
    """One MEOLUT's counts."""

    def __init__(self, survey: Survey, lut: str) -> None:
        self._survey, self._lut = survey, lut
        settings = survey.settings
        self._start = survey.end - settings.meo_days * DAY
        self._detection_start = survey.end - settings.meo_detection_days * DAY
        is_own = associated_mcc(survey.centre, lut) == survey.centre.name
        self._timely = timedelta(
            minutes=settings.own_timely_minutes if is_own else settings.timely_minutes
        )
        self._known: set[int] = set()
        self._good: Counter[_Key] = Counter()
        self._solutions: Counter[_Key] = Counter()
        self._periods_met: dict[_Key, set[datetime]] = defaultdict(set)

    def add(self, alert: Alert, fields: Fields, received_at: datetime) -> None:
        # One solution can come twice: sent again, or in two kinds of SIT.
        mark = hash((alert.beacon.hex_id, alert.detection, alert.computed))
        if mark in self._known:
            return
        self._known.add(mark)
        if reference := self._survey.reference_of(alert):
            self._add_to_periods(reference, alert)
            if isinstance(alert.computed, Doa):
                self._add_location(reference, alert.computed, fields)
        elif self._is_operational(alert) and self._start <= received_at < self._survey.end:
            last = alert.detection.last
            if not self._survey.was_absent(last, received_at):
                self._count(Measure.MEO_TIMELINESS, None, received_at - last <= self._timely)

    def figures(self) -> Iterator[Figure]:
        references = list(self._survey.references[self._lut].values())
        # With no beacon in use the monitoring is suspended (2.3.4).
        in_use = [each for each in references if self._periods(each, self._start)]
        if not in_use and not self._solutions:
            return
        for name, those in [(None, references), *((each.name, [each]) for each in in_use)]:
            for measure in (*_SINGLE_KM, *_MULTI_KM):
                yield self._of_solutions(measure, name)
            for measure in _BY_PERIOD:
                yield self._of_periods(measure, name, those)
        if self._survey.luts[self._lut].networked:
            yield self._of_solutions(Measure.MEO_LOCAL_ANTENNA, None)
        yield self._of_solutions(Measure.MEO_TIMELINESS, None)
        yield self._of_solutions(Measure.MEO_EHE_QUALITY, None)

    def _add_location(self, reference: Reference, doa: Doa, fields: Fields) -> None:
        span = doa.last - doa.first
        if doa.first < self._start or doa.last >= self._survey.end or span >= _LONGEST:
            return
        error_km = distance_km(doa.position, reference.position)
        limits = _SINGLE_KM if span < _ONE_BURST else _MULTI_KM if span > _ONE_BURST else {}
        for measure, limit_km in limits.items():
            self._count(measure, reference.name, error_km <= limit_km)
        expected_km = doa.expected_error_km
        self._count(Measure.MEO_EHE_QUALITY, None, bool(expected_km and expected_km > error_km))
        number = self._survey.centre.formats.number
        total, networked = (number(key, fields[key]) for key in ("channels", "networked_channels"))
        own = 0 if total is None or networked is None else total - networked
        self._count(Measure.MEO_LOCAL_ANTENNA, None, own >= _FEWEST_OWN_ANTENNAS)

    def _add_to_periods(self, reference: Reference, alert: Alert) -> None:
        for measure, due, met in _period_results(reference, alert.detection, bool(alert.computed)):
            if self._start_for(measure) <= due < self._survey.end:
                self._count(measure, reference.name, met)
                if met:
                    self._periods_met[measure, reference.name].add(due)

    def _count(self, measure: Measure, name: str | None, met: bool) -> None:
        for key in {(measure, name), (measure, None)}:
            self._solutions[key] += 1
            self._good[key] += met

    def _of_solutions(self, measure: Measure, name: str | None) -> Figure:
        good, total = self._good[measure, name], self._solutions[measure, name]
        return Figure(lut=self._lut, beacon=name, measure=measure, good=good, total=total)

    def _of_periods(self, measure: Measure, name: str | None, those: list[Reference]) -> Figure:
        met = [
            due in self._periods_met[measure, reference.name]
            for reference in those
            for due in self._periods(reference, self._start_for(measure))
        ]
        return Figure(
            lut=self._lut,
            beacon=name,
            measure=measure,
            good=sum(met),
            total=len(met),
            sample=self._solutions[measure, name] if met else 0,
        )

    def _start_for(self, measure: Measure) -> datetime:
        return self._detection_start if measure is Measure.MEO_DETECTION else self._start

    def _periods(self, reference: Reference, start: datetime) -> list[datetime]:
        """The TRPs that count, each by the time of its first burst."""
        length = timedelta(seconds=reference.settings.period_seconds)
        first = start + timedelta(seconds=reference.settings.first_burst_seconds)
        every = (first + index * length for index in range((self._survey.end - start) // length))
        return [due for due in every if self._survey.expects(reference, due, due + length)]

    def _is_operational(self, alert: Alert) -> bool:
        beacon, settings = alert.beacon, self._survey.centre.settings
        is_designated = any(key in settings.qms.beacons for key in (beacon.hex_id, beacon.short_id))
        is_test = beacon.is_test or beacon.is_self_test
        return not (is_designated or is_test or is_reference_beacon(beacon, settings.rules))


def _period_results(
    reference: Reference, heard: Detection, is_located: bool
) -> Iterator[tuple[Measure, datetime, bool]]:
    """Each measure that a solution enters, its TRP, and whether it satisfies that (2.4.2.3, 4)."""
    of_first, of_last = _period_of(reference, heard.first), _period_of(reference, heard.last)
    span = heard.last - heard.first
    yield Measure.MEO_DETECTION, of_last, True
    if span < _ONE_BURST:
        is_first_burst = heard.first - of_first < _ONE_BURST
        yield Measure.MEO_LOCATION_SINGLE, of_first, is_located and is_first_burst
    elif _ONE_BURST < span < _LONGEST:
        yield Measure.MEO_LOCATION_MULTI, of_first, is_located and of_first == of_last


def _period_of(reference: Reference, when: datetime) -> datetime:
    midnight = when.replace(hour=0, minute=0, second=0, microsecond=0)
    first = midnight + timedelta(seconds=reference.settings.first_burst_seconds)
    length = timedelta(seconds=reference.settings.period_seconds)
    return first + (when + _EARLY - first) // length * length
