"""The performance rows and the SIT counts of the MCC Commissioning Report (A.006 Annex D)."""

from collections.abc import Iterator

from mcc.reports.commissioning.period_counts import Evidence
from mcc.reports.commissioning.running_counts import Result, unknown
from mcc.reports.report_parts import Cell, NotAvailable, Part, Request, Table

COLUMNS = "Paragraph", "Requirement", "Pass criteria", "Result", "Unit", "Pass/Fail", "Basis"
NOTE = (
    "Paragraphs are those of C/S A.005, as Annex D cites them. The operational and functional "
    "rows, and those of 5.3 and 5.10, are declared or witnessed, and are not shown."
)
_BY_HAND = unknown("the host MCC times it")


def parts(request: Request) -> Iterator[Part]:
    evidence = Evidence(request)
    rows = [_row(*each) for each in (*_links(evidence), *_processing(evidence))]
    yield Table("results", "Performance requirements (section 2)", COLUMNS, rows, NOTE)
    yield evidence.sits.table()


def _row(paragraph: str, what: str, criteria: str, unit: str, result: Result) -> list[Cell]:
    figure = result.figure
    if isinstance(figure, NotAvailable):
        return [paragraph, what, criteria, figure, None, None, result.basis or None]
    verdict = "pass" if result.passed else "fail"
    return [paragraph, what, criteria, figure, unit, verdict, result.basis]


Requirement = tuple[str, str, str, str, Result]


def _links(found: Evidence) -> Iterator[Requirement]:
    result = unknown("the archive does not record when the MCC was down")
    yield "5.1", "Availability", "99.5% over 1 year", "%", result
    result = found.from_luts.result("no LUT sent a message that could be timed")
    yield "5.2.1.1", "Receive data from LUTs", "within 10 min, 99% of the time", "%", result
    result = found.lost_from_luts.result("no LUT sent a numbered message")
    yield "5.2.1.2", "Lost messages from LUTs", "< 0.1%", "%", result
    result = found.to_mccs.result("nothing was delivered to an MCC, or is overdue")
    yield "5.2.2.1", "Transfer data to other MCCs", "within 15 min, 99% of the time", "%", result
    result = unknown("only the receiving MCC can count them")
    yield "5.2.2.2", "Lost or corrupted messages to other MCCs", "< 0.1%", "%", result
    result = found.lost_from_mccs.result("no MCC sent a numbered message")
    yield "5.2.2.2", "Lost or corrupted messages from other MCCs", "< 0.1%", "%", result
    result = found.mcc_links.result("nothing was sent to an MCC")
    yield "5.2.2.3", "Availability of links to other MCCs", "99% each day", "%", result
    result = found.spoc_links.result("nothing was sent to a SPOC")
    yield "5.2.3", "Availability of links to SPOCs", "95% each day", "%", result


def _processing(found: Evidence) -> Iterator[Requirement]:
    yield "5.4", "System information messages", "15 a day", "messages", found.system_capacity()
    yield "5.5", "Transmit solution data for QMS", "3 days", "days", found.qms_days()
    result = found.processing.result("no alert was received")
    yield "5.6", "Processing time for alert data", "within 15 min, 99% of the time", "%", result
    result = found.integrity.accuracy()
    yield "5.7.1", "Accuracy of alert locations", "within 0.2 km of those received", "km", result
    result = unknown("it needs the host MCC's map")
    yield "5.7.2", "Geosort", "± 25 km of the boundary", "km", result
    yield "5.7.3", "Time reference", "± 25 s", "s", unknown("it needs an outside clock")
    result = found.integrity.corruption()
    yield "5.7.4", "Integrity of transiting data", "no corruption", "corrupted", result
    yield "5.8.1", "Archive data and messages", "at least 30 days", "days", found.archive_depth()
    yield "5.8.2", "Answer a request for archived data", "60 min", "min", _BY_HAND
    yield "5.8.3", "Answer a request for the last 48 hours", "30 min", "min", _BY_HAND
    yield "5.9", "Switch to the backup system", "30 min", "min", _BY_HAND
