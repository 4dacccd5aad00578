"""One day's results as the XML that the QMS Automated Reporting System takes (A.003 J.2)."""

from collections.abc import Iterator, Mapping
from datetime import date, datetime, timedelta
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from mcc.beacon import short_id
from mcc.core.centre import Centre
from mcc.core.qms.days import end_of
from mcc.core.qms.ratios import Figure, Measure
from mcc.core.qms.standing import Component, Mark, Metric, Status
from mcc.reports.qms.assessments import Assessment, Track
from mcc.reports.qms.names import beacon_ids
from mcc.reports.qms.status_tables import by_beacon
from mcc.reports.report_parts import Attachment

NAMESPACE = "urn:packet-schema"
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>'
_NUMBERED_FROM = date(1980, 1, 1)
_REPORTS_A_FILE = 1000

_MEO_GROUPS = (
    ("ProbDetr", {"": Measure.MEO_DETECTION}, "SumTRP", "TRP"),
    ("SB_PLoc", {"": Measure.MEO_LOCATION_SINGLE}, "SumTRP", "TRP"),
    ("MB_PLoc", {"": Measure.MEO_LOCATION_MULTI}, "SumTRP", "TRP"),
    (
        "SB_LocAcc",
        {"_5": Measure.MEO_ACCURACY_SINGLE_5, "_20": Measure.MEO_ACCURACY_SINGLE_20},
        "NbSB",
        "NbSB",
    ),
    (
        "MB_LocAcc",
        {"_5": Measure.MEO_ACCURACY_MULTI_5, "_20": Measure.MEO_ACCURACY_MULTI_20},
        "NbMB",
        "NbMB",
    ),
    ("LocAr", {"": Measure.MEO_LOCAL_ANTENNA}, "NbDOA3Ant", "NbDOA"),
    ("TimeR", {"": Measure.MEO_TIMELINESS}, "Nb105Min", "Nb"),
    ("EHE", {"": Measure.MEO_EHE_QUALITY}, "NbDOAOk", "NbDOA"),
)
"""The element, its ratios by infix, and the names of numerator and denominator."""

_PAIR_GROUPS = {
    Metric.LEO_ACCURACY: ("Accuracy", Measure.LEO_ACCURACY_5, "NLocX", "NLocTotal"),
    Metric.LEO_AVAILABILITY: ("Availability", Measure.LEO_AVAILABILITY, "NAvailable", "NExpected"),
    Metric.GEO_AVAILABILITY: ("Availability", Measure.GEO_AVAILABILITY, "NAvailable", "NExpected"),
}

_NEVER_OF_NOTHING = (
    Measure.MEO_DETECTION,
    Measure.MEO_LOCATION_SINGLE,
    Measure.MEO_LOCATION_MULTI,
    Measure.GEO_AVAILABILITY,
)
"""The schema wants their denominators positive, and lets their elements be left out."""


def day_file(
    centre: Centre, found: Assessment, now: datetime
) -> tuple[Attachment | None, list[str]]:
    """The file, if it would hold a report, and the LUTs that lack the beacon which one needs."""
    kind, writer = found.part.upper(), _Writer(centre, found, now)
    drafts = list(writer.meo_reports() if found.part == "meo" else writer.pair_reports())
    reports = [each for each in drafts if each.find(".//REFBE") is not None]
    left_out = sorted({each.findtext(".//LUT_ID", "") for each in drafts if each not in reports})
    if not reports:
        return None, left_out
    # We keep no count of uploads, and the QARS checks no sequence, so the day gives the numbers.
    number = (found.day - _NUMBERED_FROM).days
    root = Element(f"{kind}_QMS_Report_List", xmlns=NAMESPACE)
    _number(root, "QMS_Report_List", number)
    for index, report in enumerate(reports, 1):
        _number(report, "QMS_Report", number * _REPORTS_A_FILE + index)
    root.extend(reports)
    indent(root)
    # As ASCII with character references, so that the writer's locale cannot spoil it.
    text = tostring(root, encoding="us-ascii").decode()
    return Attachment(f"{kind}_QMS_{found.day}.xml", [_DECLARATION, text]), left_out


class _Writer:
    def __init__(self, centre: Centre, found: Assessment, now: datetime) -> None:
        self._centre, self._found, self._now = centre, found, now

    def meo_reports(self) -> Iterator[Element]:
        lines = by_beacon(self._found)
        for lut in dict.fromkeys(lut for lut, _ in lines):
            known = beacon_ids(self._centre, lut, "meo", None)
            used = {name: hex_id for name, hex_id in known.items() if (lut, name) in lines}
            if (lut, None) in lines:
                yield self._meo_report(lut, used or known, lines[lut, None])
            if len(used) > 1:  # A lone beacon's report would repeat that of all.
                for name, hex_id in used.items():
                    yield self._meo_report(lut, {name: hex_id}, lines[lut, name])

    def _meo_report(
        self, lut: str, beacons: Mapping[str, str], components: dict[Measure, Component]
    ) -> Element:
        report = self._report(lut, beacons)
        for name, measures, above, below in _MEO_GROUPS:
            if all(measure in components for measure in measures.values()):
                its = {name + infix: components[measure] for infix, measure in measures.items()}
                ratios = {key: (each.status, each.figure) for key, each in its.items()}
                _add_group(report, name, ratios, above, f"{name}_{below}")
        return report

    def pair_reports(self) -> Iterator[Element]:
        pairs: dict[tuple[str, int | None], list[Track]] = {}
        for track in self._found.tracks:
            if track.days[-1].day == self._found.day:
                pairs.setdefault((track.lut, track.satellite), []).append(track)
        for (lut, satellite), tracks in pairs.items():
            report = self._report(lut, beacon_ids(self._centre, lut, self._found.part, satellite))
            _add(report, "Satellite_ID", satellite)
            for track in tracks:
                name, measure, above, below = _PAIR_GROUPS[track.metric]
                nothing = Figure(lut=lut, measure=measure, good=0, total=0)
                its = (each for each in track.days[-1].figures if each.measure == measure)
                ratios = {name: (track.shown, next(its, nothing))}
                group = f"{self._found.part.upper()}_{name}"
                _add_group(report, group, ratios, above, f"{name}_{below}")
            yield report

    def _report(self, lut: str, beacons: Mapping[str, str]) -> Element:
        report, end = Element(f"{self._found.part.upper()}_QMS_Report"), end_of(self._found.day)
        about = SubElement(report, "QMS_Report_AncilData")
        _add(about, "Date_Report", _time(self._now))
        _add(about, "NodalMCC_ID", self._centre.id)
        _add(about, "LUT_ID", lut)
        _add(about, "Date_Window_Begin", _time(end - timedelta(hours=24)))
        _add(about, "Date_Window_End", _time(end))
        listed = SubElement(about, "REFBE_List")
        for name, hex_id in beacons.items():
            entry = SubElement(listed, "REFBE")
            _add(entry, "REFBE_ID", short_id(hex_id))
            _add(entry, "REFBE_Name", name)
        return report


def _add_group(
    report: Element,
    name: str,
    ratios: Mapping[str, tuple[str | None, Figure]],
    above: str,
    denominator: str,
) -> None:
    _, first = next(iter(ratios.values()))
    if not first.total and first.measure in _NEVER_OF_NOTHING:
        return
    group = SubElement(report, name)
    for key, (status, _) in ratios.items():
        word = "Green_Plus" if status == Status.GREEN_PLUS else status or Mark.NO_INFORMATION
        _add(group, f"{key}_Status", word)
    for key, (_, figure) in ratios.items():
        # Table J.1 sets a ratio of nothing to 1.
        _add(group, f"{key}_Value", f"{figure.good / figure.total if figure.total else 1:.6f}")
    for key, (_, figure) in ratios.items():
        _add(group, f"{key}_{above}", figure.good)
    _add(group, denominator, first.total)


def _add(parent: Element, name: str, value: object) -> None:
    SubElement(parent, name).text = str(value)


def _number(element: Element, name: str, number: int) -> None:
    element.set(f"{name}_SequenceNumber", str(number))
    element.set(f"{name}_LastSequenceNumber", str(number - 1))


def _time(when: datetime) -> str:
    return f"{when:%Y-%m-%dT%H:%M:%S}.000Z"
