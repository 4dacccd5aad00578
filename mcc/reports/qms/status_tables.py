"""The status tables of A.003 2.5.1, as the report and the console both show them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from mcc.core.centre import Centre
from mcc.core.qms.criteria import conforms, verdict
from mcc.core.qms.lut_names import associated_mcc
from mcc.core.qms.ratios import Figure, Measure, Part
from mcc.core.qms.standing import Component, Mark, Metric
from mcc.reports.qms.assessments import Assessment, Track, rounded
from mcc.reports.qms.columns import MEASURES, METRICS, limits_of, part_of
from mcc.reports.qms.names import lut_name, satellite_name

TREND_DAYS = 30
ALL_BEACONS = "All"

TITLES: dict[Part, dict[str, str]] = {
    "leo": {"leolut": "LEOLUT status (Table 2.1)"},
    "geo": {"geolut": "GEOLUT availability (Table 2.2)"},
    "meo": {
        "meolut": "MEOLUT high level status (Table 2.3)",
        "meolut-detail": "MEOLUT detailed status (Table 2.4)",
    },
}


@dataclass(frozen=True, slots=True)
class Ratio:
    detail: str
    good: int
    total: int
    limits: Sequence[tuple[str, float]]
    trend: Sequence[tuple[date, float | None]] = ()


@dataclass(frozen=True, slots=True)
class StatusCell:
    shown: str
    """Green+, Green, Yellow, Red, n/i or n/a."""
    note: str | None = None
    """Where the day's ratios alone would suggest another status."""
    ratios: Sequence[Ratio] = ()


@dataclass(frozen=True, slots=True)
class StatusColumn:
    group: str
    title: str
    satellite: int | None = None
    decides_suppression: bool = False


@dataclass(frozen=True, slots=True)
class StatusRow:
    lut: str
    name: str | None
    mcc: str | None
    beacon: str | None
    cells: Sequence[StatusCell]


@dataclass(frozen=True, slots=True)
class StatusTable:
    name: str
    title: str
    day: date | None = None
    """The last day of the assessed period."""
    last_update: datetime | None = None
    columns: Sequence[StatusColumn] = ()
    rows: Sequence[StatusRow] = ()
    why_not_available: str | None = None


_NOT_APPLICABLE = StatusCell(Mark.NOT_APPLICABLE)


def absent_tables(part: Part, why: str) -> list[StatusTable]:
    return [StatusTable(name, title, why_not_available=why) for name, title in TITLES[part].items()]


def status_tables(centre: Centre, found: Assessment) -> Iterator[StatusTable]:
    for name, title in TITLES[found.part].items():
        columns, rows = (_detail if name == "meolut-detail" else _summary)(centre, found)
        yield StatusTable(name, title, found.day, found.at, columns, rows)


def _summary(centre: Centre, found: Assessment) -> tuple[list[StatusColumn], list[StatusRow]]:
    tracks = {(each.lut, each.satellite, each.metric): each for each in found.tracks}
    satellites = sorted({each.satellite for each in found.tracks}, key=lambda number: number or 0)
    metrics = [metric for metric in METRICS if part_of(metric) == found.part]
    places = [(satellite, metric) for satellite in satellites for metric in metrics]
    columns = [
        StatusColumn(
            satellite_name(centre, satellite) or "",
            METRICS[metric],
            satellite,
            metric in (Metric.LEO_ACCURACY, Metric.MEO_ACCURACY),
        )
        for satellite, metric in places
    ]
    rows = [
        _row(centre, lut, None, [_cell(centre, tracks.get((lut, *place))) for place in places])
        for lut in sorted({each.lut for each in found.tracks})
    ]
    return columns, rows


def _cell(centre: Centre, track: Track | None) -> StatusCell:
    if track is None:
        return _NOT_APPLICABLE
    last = track.days[-1]
    recent = [each for each in track.days if last.day - each.day < timedelta(TREND_DAYS)]
    ratios = [
        _ratio(
            centre,
            figure,
            [
                (each.day, rounded(earlier))
                for each in recent
                for earlier in each.figures
                if earlier.measure == figure.measure
            ],
        )
        for figure in sorted(last.figures, key=lambda each: list(MEASURES).index(each.measure))
    ]
    return StatusCell(track.shown, _note(centre, track), ratios)


def _note(centre: Centre, track: Track) -> str | None:
    last = track.days[-1]
    if last.mark is Mark.NO_INFORMATION:
        return f"Still {last.status}"
    of_the_day = verdict(track.metric, last.figures, centre.settings.qms)
    if of_the_day is None or conforms(of_the_day) == conforms(last.status):
        return None
    return "Follows accuracy" if conforms(of_the_day) else "▲ Below its limit"


def _detail(centre: Centre, found: Assessment) -> tuple[list[StatusColumn], list[StatusRow]]:
    measures = [each for each, its in MEASURES.items() if part_of(its.metric) == "meo"]
    columns = [
        StatusColumn(METRICS[MEASURES[each].metric], MEASURES[each].detail) for each in measures
    ]
    rows = [
        _row(
            centre,
            lut,
            beacon or ALL_BEACONS,
            [_component(centre, its.get(each)) for each in measures],
        )
        for (lut, beacon), its in by_beacon(found).items()
    ]
    return columns, rows


def by_beacon(found: Assessment) -> dict[tuple[str, str | None], dict[Measure, Component]]:
    """By LUT and reference beacon. Each LUT's beacons come before all of them together."""
    lines: dict[tuple[str, str | None], dict[Measure, Component]] = {}
    for each in found.components:
        lines.setdefault((each.figure.lut, each.figure.beacon), {})[each.figure.measure] = each
    return {key: lines[key] for key in sorted(lines, key=lambda key: (key[0], not key[1], key[1]))}


def _component(centre: Centre, component: Component | None) -> StatusCell:
    if component is None:
        return _NOT_APPLICABLE
    return StatusCell(
        component.status or Mark.NO_INFORMATION, None, [_ratio(centre, component.figure, [])]
    )


def _ratio(centre: Centre, figure: Figure, trend: list[tuple[date, float | None]]) -> Ratio:
    limits = limits_of(figure.measure, centre.settings.qms)
    return Ratio(MEASURES[figure.measure].detail, figure.good, figure.total, limits, trend)


def _row(centre: Centre, lut: str, beacon: str | None, cells: list[StatusCell]) -> StatusRow:
    return StatusRow(lut, lut_name(centre, lut), associated_mcc(centre, lut), beacon, cells)
