"""The status tables of the quality management system (A.003 2.5), with their figures and trends."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from mcc.core.centre import Centre
from mcc.core.qms.criteria import grade
from mcc.core.qms.daily_figures import Assess
from mcc.core.qms.days import end_of, start_of
from mcc.core.qms.ratios import PARTS, Part
from mcc.core.qms.standing import Component, Day, suppressions
from mcc.monitoring.period import Period
from mcc.reports import report_parts
from mcc.reports.qms.annex_j import day_file
from mcc.reports.qms.assessments import Assessment, Track, assessment, rounded, why_none
from mcc.reports.qms.columns import MEASURES, limits_of, lut_kind, part_of
from mcc.reports.qms.mcc_status import commands, mccs_at_end
from mcc.reports.qms.names import lut_name, satellite_name
from mcc.reports.qms.status_tables import (
    ALL_BEACONS,
    StatusTable,
    absent_tables,
    by_beacon,
    status_tables,
)
from mcc.reports.report_parts import Cell, NotAvailable, Plot, Request, Series, Table

_NOTHING_COUNTED = NotAvailable("nothing was counted")


def parts(request: Request) -> Iterator[report_parts.Part]:
    period, centre = request.period, request.period.centre
    if request.inputs:
        raise report_parts.ReportError("--from: this report is made from the archive only")
    assessed = []
    for part in PARTS:
        found = _at_end(period, part)
        why = why_none(centre, period.store, part)
        if found and request.lut:
            found, why = _only(found, request.lut), f"{request.lut} is no assessed {lut_kind(part)}"
        tables = status_tables(centre, found) if found else absent_tables(part, why)
        yield from map(_status_table, tables)
        assessed += [found] if found else []

    yield _mccs(period)
    yield _suppressed(period, request.lut)
    tracks = [_within(track, period) for found in assessed for track in found.tracks]
    for part in PARTS:
        yield from _plots(centre, part, tracks)
    yield from _annex_j(request, assessed)
    yield _ratios(assessed)
    yield _daily(centre, tracks)


def _at_end(period: Period, part: Part) -> Assessment | None:
    found = assessment(period.store, part, period.until)
    if found is None or found.at:
        return found
    qms = period.centre.settings.qms
    # The history has no single beacon's figures. The day's command has.
    for record, name in commands(Period(period.centre, period.store, end_of(found.day))):
        if name == "qms-assess":
            command = Assess.model_validate_json(record.text)
            if (command.part, command.day) == (part, found.day):
                components = tuple(Component(each, grade(each, qms)) for each in command.figures)
                return replace(found, at=record.processed_at, components=components)
    figures = (figure for track in found.tracks for figure in track.days[-1].figures)
    return replace(found, components=tuple(Component(each, grade(each, qms)) for each in figures))


def _only(found: Assessment, lut: str) -> Assessment | None:
    tracks = tuple(each for each in found.tracks if each.lut == lut)
    components = tuple(each for each in found.components if each.figure.lut == lut)
    return replace(found, tracks=tracks, components=components) if tracks else None


def _within(track: Track, period: Period) -> Track:
    first = period.since.date() if period.since else date.min
    return replace(track, days=tuple(each for each in track.days if each.day >= first))


def _status_table(table: StatusTable) -> Table:
    if table.why_not_available:
        return Table(table.name, table.title, ["Status"], [[NotAvailable(table.why_not_available)]])
    by_beacons = table.name == "meolut-detail"
    columns = ["LUT name", "Reference beacon" if by_beacons else "MCC name", "LUT ID"]
    columns += [": ".join(filter(None, (each.group, each.title))) for each in table.columns]
    rows = [
        [row.name, row.beacon or row.mcc, row.lut, *(str(cell.shown) for cell in row.cells)]
        for row in table.rows
    ]
    updated = (
        f" Last update {table.last_update:%Y-%m-%d %H:%M:%S} UTC." if table.last_update else ""
    )
    note = (
        f"Assessed to the end of {table.day}.{updated} n/i: too little data. n/a: does not apply."
    )
    return Table(table.name, table.title, columns, rows, note)


def _mccs(period: Period) -> Table:
    return Table(
        "mccs",
        "MCC status (section 2.5.6)",
        ["MCC", "Status", "Comments", "Last change"],
        [
            [its.mcc, "Backed up" if its.backed_up else "Operational", its.comment, its.last_change]
            for its in mccs_at_end(period)
        ],
        "This region's MCCs and any other that is backed up, by the backups recorded here.",
    )


def _suppressed(period: Period, lut: str | None) -> Table:
    centre = period.centre
    return Table(
        "suppressed",
        "Positions suppressed now",
        ["LUT name", "LUT ID", "Satellite", "Since", "Why"],
        [
            [
                lut_name(centre, its.lut),
                its.lut,
                satellite_name(centre, its.satellite) or "All",
                its.since,
                its.reason,
            ]
            for its in suppressions(period.store).active
            if lut in (None, its.lut)
        ],
        "As the report is written, whatever its period.",
    )


def _ratios(assessed: Sequence[Assessment]) -> Table:
    rows: list[list[Cell]] = [
        [
            str(found.day),
            lut,
            beacon or ALL_BEACONS,
            described.title,
            its.figure.good,
            its.figure.total,
            _NOTHING_COUNTED if not its.figure.total else rounded(its.figure),
            str(its.status or "n/i"),
        ]
        for found in assessed
        if found.part == "meo"
        for (lut, beacon), line in by_beacon(found).items()
        for measure, described in MEASURES.items()
        if (its := line.get(measure))
    ]
    columns = ["Day", "LUT ID", "Reference beacon", "Measure", "Good", "Total", "Ratio", "Status"]
    return Table("meolut-ratios", "The ratios behind Table 2.4", columns, rows)


def _annex_j(request: Request, assessed: Sequence[Assessment]) -> Iterator[report_parts.Part]:
    rows: list[list[Cell]] = []
    for found in assessed:
        file, left_out = day_file(request.period.centre, found, request.now)
        why = "the schema needs a reference beacon in qms.beacons, and a MEOLUT's figures"
        name = file.name if file else NotAvailable(why)
        rows.append([lut_kind(found.part), name, " ".join(left_out)])
        if file:
            yield file
    note = "Written by --files. A LUT with no reference beacon in the settings is left out."
    yield Table("annex-j", "XML files (Annex J)", ["Of", "File", "LUTs left out"], rows, note)


def _daily(centre: Centre, tracks: Sequence[Track]) -> Table:
    days = sorted(((day, its) for its in tracks for day in its.days), key=lambda pair: pair[0].day)
    return Table(
        "daily",
        "Daily figures",
        ["Day", "LUT ID", "Satellite", "Measure", "Good", "Total", "Ratio", "Status", "Mark"],
        (row for day, track in days for row in _rows_of(centre, track, day)),
        "For all reference beacons together. A day is the last of its analysis period. "
        "The status is that of the measure's column in the status table, after that day.",
    )


def _rows_of(centre: Centre, track: Track, day: Day) -> Iterator[list[Cell]]:
    figures = {each.measure: each for each in day.figures}
    place = (str(day.day), track.lut, satellite_name(centre, track.satellite))
    mark = str(day.mark) if day.mark else None
    for measure, described in MEASURES.items():
        if described.metric is not track.metric or mark == "n/a":
            continue
        counts: list[Cell] = [None, None, NotAvailable("it was not measured")]
        if its := figures.get(measure):
            counts = [its.good, its.total, rounded(its) if its.total else _NOTHING_COUNTED]
        yield [*place, described.title, *counts, str(day.status), mark]


def _plots(centre: Centre, part: Part, tracks: Sequence[Track]) -> Iterator[Plot]:
    """A plot for each measure. A LEOLUT has its own, with a line for each satellite."""
    plots: dict[tuple[str, int], Plot] = {}
    for place, (measure, described) in enumerate(MEASURES.items()):
        for track in (each for each in tracks if each.metric is described.metric):
            points = [
                (start_of(day.day), figure.good / figure.total)
                for day in track.days
                for figure in day.figures
                if figure.measure is measure and figure.total
            ]
            if not points or part_of(track.metric) != part:
                continue
            whose = f"LEOLUT {track.lut}" if part == "leo" else f"{lut_kind(part)}s"
            rates = limits_of(measure, centre.settings.qms)
            limits = [(f"{name} {value:g}", value) for name, value in rates]
            empty = Plot(f"{whose}: {described.title}", "Day (UTC)", "Ratio", [], "lines", limits)
            plot = plots.get((whose, place), empty)
            label = " ".join(filter(None, (track.lut, satellite_name(centre, track.satellite))))
            series = Series(label, [day for day, _ in points], [ratio for _, ratio in points])
            plots[whose, place] = replace(plot, series=[*plot.series, series])
    yield from (plots[key] for key in sorted(plots))
