"""LEOLUT availability and accuracy, for each satellite (A.003 2.4.1)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from mcc.core.qms.daily_figures import Figure, Measure
from mcc.core.qms.days import DAY
from mcc.core.system.satellite_records import LEOSAR, ORBITS, SATELLITE_LISTS
from mcc.distribution.alert import Doppler
from mcc.distribution.geometry import Position, distance_km
from mcc.messages.reading import FIRST_GEOSTATIONARY_SPACECRAFT, Fields
from mcc.monitoring.qms.day_data import Reference, Survey
from mcc.orbits import Observer, Orbit, OrbitError

_SHORTEST = timedelta(seconds=120)
_PRECISION = timedelta(seconds=0.5)


@dataclass(frozen=True, slots=True)
class Pass:
    rises: datetime
    sets: datetime

    @property
    def middle(self) -> datetime:
        """Within seconds of the closest approach."""
        return self.rises + (self.sets - self.rises) / 2


def passes(
    orbit: Orbit, place: Position, start: datetime, end: datetime, above_degrees: float
) -> Iterator[Pass]:
    """Those of at least 120 seconds whose middle lies in the period."""
    observer, longest = Observer(*place), orbit.period / 3
    for rises in observer.rises(orbit, start - longest, end, above_degrees):
        up, down = rises, rises + longest
        try:
            while down - up > _PRECISION:
                between = up + (down - up) / 2
                elevation = observer.elevation_degrees(orbit.earth_fixed(between).position_km)
                up, down = (between, down) if elevation >= above_degrees else (up, between)
        except OrbitError:
            continue
        found = Pass(rises, down)
        if down - rises >= _SHORTEST and start <= found.middle < end:
            yield found


_ACCURACIES_KM = {
    Measure.LEO_ACCURACY_5: 5,
    Measure.LEO_ACCURACY_10: 10,
    Measure.LEO_ACCURACY_20: 20,
}
_SAME_EVENT = timedelta(minutes=20)  # A.001 3.2.2


@dataclass(slots=True)
class _Heard:
    """What one LUT made of one beacon through one satellite."""

    tcas: set[datetime] = field(default_factory=set)
    errors_km: dict[datetime, float] = field(default_factory=dict)
    """By TCA, of each beacon event's first nominal solution."""


def figures(survey: Survey) -> Iterator[Figure]:
    start = survey.end - survey.settings.leo_days * DAY
    heard = _gather(survey, start)
    with_orbits = survey.store.get(SATELLITE_LISTS, LEOSAR) or ()
    expected: dict[tuple[int, str], list[Pass]] = {}
    for lut, its in survey.luts.items():
        used = {satellite for source, satellite, _ in heard if source == lut}
        tracked = set(its.satellites) or {*with_orbits, *used}
        for satellite in sorted(tracked - survey.settings.unused_satellites):
            available, errors_km = [], []
            for hex_id, reference in survey.references[lut].items():
                if (satellite, hex_id) not in expected:
                    expected[satellite, hex_id] = _expected(survey, start, satellite, reference)
                own = heard.get((lut, satellite, hex_id), _Heard())
                available += [_is_among(p.middle, own.tcas) for p in expected[satellite, hex_id]]
                errors_km += [km for tca, km in own.errors_km.items() if start <= tca < survey.end]
            trials = {Measure.LEO_AVAILABILITY: available} if available else {}
            for measure, limit_km in _ACCURACIES_KM.items() if available or errors_km else ():
                trials[measure] = [km <= limit_km for km in errors_km]
            for measure, met in trials.items():
                yield Figure(
                    lut=lut, satellite=satellite, measure=measure, good=sum(met), total=len(met)
                )


def _gather(survey: Survey, start: datetime) -> dict[tuple[str, int, str], _Heard]:
    heard: dict[tuple[str, int, str], _Heard] = defaultdict(_Heard)
    for seen, alert in survey.solutions(start):
        doppler, reference = alert.computed, survey.reference_of(alert)
        if not reference or not isinstance(doppler, Doppler):
            continue
        if doppler.spacecraft >= FIRST_GEOSTATIONARY_SPACECRAFT:
            continue
        own = heard[alert.source, doppler.spacecraft, reference.hex_id]
        own.tcas.add(doppler.tca)
        if _is_nominal(doppler, seen.fields) and not _is_among(doppler.tca, own.errors_km):
            errors_km = (distance_km(side, reference.position) for side in doppler.positions)
            own.errors_km[doppler.tca] = min(errors_km)
    return heard


def _is_nominal(doppler: Doppler, fields: Fields) -> bool:
    """As A.003 section 3 defines it. A window factor of 0 says that the data span the TCA."""
    return (
        int(fields["points"]) > 3
        and doppler.window_factor == 0
        and 1 <= float(fields["cross_track_angle"]) <= 20
    )


def _is_among(tca: datetime, events: Iterable[datetime]) -> bool:
    return any(abs(tca - other) <= _SAME_EVENT for other in events)


def _expected(survey: Survey, start: datetime, satellite: int, reference: Reference) -> list[Pass]:
    """Only as far as the orbit reaches. A manoeuvre moves a pass too little to matter here."""
    held = survey.store.get(ORBITS, str(satellite))
    if held is None:
        return []
    orbit, reach = held.accepted, survey.centre.settings.space.orbit_max_age_days * DAY
    start, end = max(start, orbit.epoch - reach), min(survey.end, orbit.epoch + reach)
    found = passes(orbit, reference.position, start, end, survey.settings.leo_elevation_degrees)
    return [each for each in found if survey.expects(reference, each.rises, each.sets)]
