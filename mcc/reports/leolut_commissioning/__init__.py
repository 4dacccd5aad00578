"""LEOLUT commissioning: the 406 MHz statistics of C/S T.005 Annex C, and the files of Annex E."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from statistics import fmean

from mcc.reports.leolut_commissioning import results
from mcc.reports.leolut_commissioning.annex_c import BINS, LutCounts, Quality, Sample, judge
from mcc.reports.leolut_commissioning.annex_e import line_of
from mcc.reports.leolut_commissioning.data_sources import Evidence
from mcc.reports.report_parts import (
    Attachment,
    Cell,
    NotAvailable,
    Part,
    Plot,
    ReportError,
    Request,
    Series,
    Table,
)

Luts = Mapping[str, LutCounts]
Rows = Iterator[tuple[Cell, ...]]


def parts(request: Request) -> Iterator[Part]:
    if request.lut is not None and not re.fullmatch("[0-9A-Z]{4}", request.lut):
        raise ReportError(f"--lut: expected a LUT's four-character ID, not {request.lut}")
    evidence = Evidence(request)
    luts = _counted(request, evidence)
    rows = [row for lut, counts in luts.items() for row in results.result_rows(lut, counts)]
    note = "M of N solutions meet the test, or of N passes for the processing time."
    if not evidence.known.all:
        note += " No beacon's true position is known: set qms.beacons, or give an Annex E.4 file."
    yield Table("results", "Performance requirements (Annex C)", results.COLUMNS, rows, note)
    yield Table(
        "processing-time",
        "Processing time in minutes (C.1.2)",
        ("LUT", "Minimum", "Average", "Maximum"),
        _processing_times(luts),
    )
    yield from _histograms(luts)
    yield Table(
        "large-errors",
        "Errors that need an explanation (C.2.2)",
        (
            "LUT",
            "Channel",
            "Solution",
            "Beacon ID",
            "Satellite",
            "TCA",
            "Error (km)",
            "Correct side",
            "Points",
            "CTA",
            "Window factor",
        ),
        _large_errors(evidence) if any(each.listed for each in luts.values()) else (),
        "Nominal solutions beyond 20 km, and the others beyond 50 km.",
    )
    yield Table(
        "beacons",
        "Beacons used for the statistics (C.1.1)",
        ("LUT", "Beacon ID", "Location", "Type", "Latitude", "Longitude", "Solutions"),
        [
            (lut, each.hex_id, each.location, each.type, *each.position, count)
            for lut, counts in luts.items()
            for each, count in counts.used.items()
        ],
        "Only the LUT knows which beacons updated its orbits. Those must not be here (5.1.1.2).",
    )
    yield Table(
        "left-out",
        "Solutions left out of the statistics",
        ("LUT", "Reason", "Solutions"),
        [(lut, *each) for lut, counts in luts.items() for each in counts.left_out.items()],
    )
    if passes := list(_tracking(evidence)):
        columns = ("LUT", "Passes", "Scheduled", "Scheduled and tracked", "With a solution")
        yield Table("tracking", "Satellite passes (E.2)", columns, passes)
    yield Attachment("e3-solutions.csv", map(line_of, evidence.solutions()))
    yield Attachment("e4-beacons.csv", map(line_of, evidence.known.all))


def _counted(request: Request, evidence: Evidence) -> Luts:
    own = request.period.centre.settings.luts if evidence.from_archive else {}
    named = [request.lut] if request.lut else [lut for lut in own if own[lut].kind == "leolut"]
    luts = defaultdict(LutCounts, {lut: LutCounts() for lut in named})
    for solution in evidence.solutions():
        luts[solution.lut].add(solution, evidence.known)
    return dict(sorted(luts.items()))


def _processing_times(luts: Luts) -> Rows:
    for lut, counts in luts.items():
        if minutes := counts.processing_minutes:
            yield lut, min(minutes), round(fmean(minutes), 1), max(minutes)
        else:
            yield lut, *[NotAvailable(results.NO_PASS_TIMES)] * 3


def _histograms(luts: Luts) -> Iterator[Part]:
    for quality in Quality:
        step = quality.step_km
        labels = [*(f"{step * n}-{step * (n + 1)}" for n in range(BINS)), f">{step * BINS}"]
        rows = [
            (lut, channel.value, _binned(of_channel.samples[quality], step))
            for lut, counts in luts.items()
            for channel, of_channel in sorted(counts.channels.items())
            if of_channel.samples[quality].by_km
        ]
        if quality is Quality.MINIMUM_POINT and not rows:
            continue
        yield Table(
            f"histogram-{quality.replace(' ', '-')}",
            f"{quality.capitalize()} solutions by their error in km (C.2.2)",
            ("LUT", "Channel", *labels),
            [(lut, channel, *counts) for lut, channel, counts in rows],
            "A step includes its upper end.",
        )
        for lut in luts:
            if series := [Series(name, labels, counts) for of, name, counts in rows if of == lut]:
                channels = ", ".join(each.label for each in series)
                title = f"LUT {lut}: {quality} solutions, {channels}"
                yield Plot(title, "Location error (km)", "Solutions", series)


def _binned(sample: Sample, step: int) -> list[int]:
    ends = [0, *(sample.within(step * n).m for n in range(1, BINS + 1)), sample.by_km.total()]
    return [ends[n + 1] - ends[n] for n in range(BINS + 1)]


def _large_errors(evidence: Evidence) -> Rows:
    for each in evidence.solutions():
        judged = judge(each, evidence.known)
        if not isinstance(judged, str) and judged.is_listed:
            yield (
                *(each.lut, each.channel.value, judged.quality.value, each.hex_id),
                *(each.satellite, each.tca, round(judged.error_km, 1)),
                *("A" if judged.a_is_correct else "B", each.points, judged.cta, each.window_factor),
            )


def _tracking(evidence: Evidence) -> Rows:
    luts: dict[str, Counter[int]] = defaultdict(Counter)
    for each in evidence.passes():
        facts = True, each.scheduled, each.scheduled and each.tracked, each.has_solution
        luts[each.lut].update(column for column, holds in enumerate(facts) if holds)
    for lut, counts in sorted(luts.items()):
        yield lut, *(counts[column] for column in range(4))
