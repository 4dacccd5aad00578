"""What the core's assessments said, up to a given time."""

from dataclasses import dataclass, replace
from datetime import date, datetime

from mcc.core.centre import Centre
from mcc.core.qms.days import end_of
from mcc.core.qms.ratios import Figure, Part
from mcc.core.qms.standing import ASSESSED, DAYS_KEPT, Component, Day, Metric, history
from mcc.core.state import State
from mcc.reports.qms.columns import lut_kind


@dataclass(frozen=True, slots=True)
class Track:
    """One cell of a status table, day by day."""

    lut: str
    satellite: int | None
    metric: Metric
    days: tuple[Day, ...]
    """The latest last."""

    @property
    def shown(self) -> str:
        return self.days[-1].mark or self.days[-1].status


@dataclass(frozen=True, slots=True)
class Assessment:
    """One kind of LUT, after the assessment of one day."""

    part: Part
    day: date
    at: datetime | None
    """None where only the history is left."""
    tracks: tuple[Track, ...]
    components: tuple[Component, ...] = ()


def assessment(state: State, part: Part, until: datetime | None = None) -> Assessment | None:
    """Of the last day that had ended by `until`. Only the very latest has its `components`."""
    if (latest := state.get(ASSESSED, part)) is None:
        return None
    tracks = []
    for each in latest.standings:
        days = tuple(day for day in history(state, each) if not until or end_of(day.day) <= until)
        if days:
            tracks.append(Track(each.lut, each.satellite, each.metric, days))
    if not tracks:
        return None
    found = Assessment(part, max(each.days[-1].day for each in tracks), None, tuple(tracks))
    if found.day != latest.day:
        return found
    components = tuple(its for each in latest.standings for its in each.components)
    return replace(found, at=latest.at, components=components)


def why_none(centre: Centre, state: State, part: Part) -> str:
    own = centre.network.mccs[centre.name]
    latest = state.get(ASSESSED, part)
    if latest and latest.standings:
        return f"no day was assessed by the period's end, among the {DAYS_KEPT} that are kept"
    if not latest and not own.is_nodal:
        return f"the nodal MCC, {own.nodal}, assesses this region's LUTs"
    return f"no {lut_kind(part)} has been assessed yet"


def rounded(figure: Figure) -> float | None:
    return round(figure.good / figure.total, 4) if figure.total else None
