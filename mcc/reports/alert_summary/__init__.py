"""The Alert Data Summary of A.006 Annex C: a row for each output, or each suppressed solution."""

import re
from collections.abc import Iterator
from dataclasses import replace

from mcc.beacon import short_id
from mcc.core.outcome import Purpose
from mcc.distribution.addressing.authorities import SECURITY_AUTHORITY
from mcc.distribution.causes import Cause
from mcc.messages.sit_numbers import SUBJECTS
from mcc.monitoring.message_traffic import (
    carries_alert,
    digits,
    minute,
    released_an_earlier_solution,
)
from mcc.monitoring.period import Observation, Period
from mcc.reports.alert_summary.dispositions import of_output, of_suppressed
from mcc.reports.alert_summary.solution_cells import Cells, SolutionCells
from mcc.reports.report_parts import Cell, Part, Request, Table
from mcc.store.decisions import Output, Verdict
from mcc.store.journal import Record
from sid_formats import FormatError

STRUCTURE = {
    "MCC_ID": "N(4,0)",
    "BEACON_LOC": "C(11)",
    "BEACON_ID": "C(15)",
    "SAT": "N(3,0)",
    "CALC_TCA": "N(9,0)",
    "IN_MSG": "N(5,0)",
    "FROM": "N(4,0)",
    "RX_TIME": "N(9,0)",
    "MCC_TPC": "N(9,0)",
    "DISP": "C(2)",
    "OUT_MSG": "N(5,0)",
    "TX_TIME": "N(9,0)",
    "SIT": "N(3,0)",
    "DEST": "C(4)",
    "A_MCC": "C(4)",
    "A_LAT": "N(7,3)",
    "A_LON": "N(8,3)",
    "B_MCC": "C(4)",
    "B_LAT": "N(7,3)",
    "B_LON": "N(8,3)",
    "LOCAL": "L",
    "E_MCC": "C(4)",
    "E_LAT": "N(7,3)",
    "E_LON": "N(8,3)",
    "A_TYPE": "C(1)",
    "COMMENTS": "C(8)",
}
NOTE = (
    "Times are YYDDDhhmm in UTC. DISP: PP passed located, PV passed unlocated, PR NOCR, "
    "SR redundant located, SV redundant unlocated, SN suppressed by national procedure, "
    "SO suppressed for another reason. BEACON_LOC is the region on this MCC's map."
)
_HEX_ID_IN_WORDS = re.compile(r"HEX ID:? +([0-9A-F]{15}|[0-9A-F]{12} [0-9A-F]{11})")
_LATITUDE_IN_WORDS = re.compile(r" - \d\d \d\d\.\d+[NS] ")


def parts(request: Request) -> Iterator[Part]:
    rows = _Summary(request.period).rows()
    structure = list(STRUCTURE.values())
    yield Table(
        "alerts", "Outputs and suppressed solutions", list(STRUCTURE), rows, NOTE, structure
    )


class _Summary:
    def __init__(self, period: Period) -> None:
        self._period = period
        self._centre = period.centre
        self._solutions = SolutionCells(period.centre)
        self._held: dict[str | None, Cells] = {}
        """By ELT(DT), the solution that a timer may yet send."""

    def rows(self) -> Iterator[list[Cell]]:
        for record in self._period.records():
            for cells in self._of_record(record):
                yield [cells.get(name) for name in STRUCTURE]

    def _of_record(self, record: Record) -> Iterator[Cells]:
        common: Cells = {"MCC_ID": self._centre.id, "MCC_TPC": minute(record.processed_at)}
        common["IN_MSG"] = "00000"  # Note 4
        if record.sit in SUBJECTS:
            common["IN_MSG"] = digits(record.number or 0, 5)
            common |= {"FROM": digits(record.sender, 4), "RX_TIME": minute(record.received_at)}
            observations = list(self._period.observations_of(record))
            for observation in observations:
                yield from self._of_solution(observation, common)
            if not observations:
                yield common | {"DISP": "SO", "COMMENTS": "CORRUPT" if record.refusal else "EMPTY"}
        for verdict in record.verdicts:
            if verdict.solution is None:
                yield from self._sent_later(record, verdict, common)

    def _of_solution(self, seen: Observation, common: Cells) -> Iterator[Cells]:
        verdict = seen.verdict
        cells = common | self._solutions.of(seen.message, seen.fields, seen.alert)
        # The input word leaves out a position that failed validation.
        located = verdict.input != "I1" if verdict.input else _has_position(cells)
        outputs = list(filter(carries_alert, verdict.sent))
        if verdict.cause == Cause.HELD:
            self._held[verdict.hex_id] = cells
        elif released_an_earlier_solution(seen):
            # Only what goes to the repository is this solution's own.
            released = tuple(each for each in outputs if each.purpose != Purpose.REPOSITORY)
            yield from self._sent_later(seen.record, replace(verdict, sent=released), common)
            outputs = [each for each in outputs if each not in released]
        for output in outputs:
            yield self._with_output(cells, output, located=located)
        if not outputs:
            code, comment = of_suppressed(verdict, located=located)
            yield cells | {"DISP": code, "COMMENTS": comment or cells.get("COMMENTS")}

    def _sent_later(self, record: Record, verdict: Verdict, common: Cells) -> Iterator[Cells]:
        """A held solution that is released, or what a command or a request has sent again."""
        releases = record.kind == "timer" or verdict.solution is not None
        held = self._held.pop(verdict.hex_id, None) if releases else None
        for output in filter(carries_alert, verdict.sent):
            cells = common | (held or self._read_from(output, record, verdict))
            cells |= {"MCC_TPC": common["MCC_TPC"], "COMMENTS": "RELEASED" if held else "RESENT"}
            located = _has_position(cells) or _is_located_in_words(output)
            yield self._with_output(cells, output, located=located)

    def _read_from(self, output: Output, record: Record, verdict: Verdict) -> Cells:
        if output.sit in SUBJECTS:
            try:
                message = self._centre.formats.parse(output.text)
            except FormatError:
                return {}
            return self._solutions.of_sent(message, record.processed_at)
        named = _HEX_ID_IN_WORDS.search(output.text)
        hex_id = verdict.hex_id or (named[1].replace(" ", "") if named else "")
        return {"BEACON_ID": short_id(hex_id) if hex_id else None, "A_TYPE": "D"}

    def _with_output(self, cells: Cells, output: Output, *, located: bool) -> Cells:
        code, comment = of_output(output, located=located)
        cells = cells | {
            "DISP": code,
            "OUT_MSG": digits(output.number, 5),
            "TX_TIME": minute(output.delivered_at),
            "SIT": digits(output.sit, 3),
            "DEST": self._centre.destination_id(output.to),
            "COMMENTS": comment or cells.get("COMMENTS"),
        }
        if output.to.startswith(SECURITY_AUTHORITY):
            cells["A_TYPE"] = "S"  # Even if only an earlier burst was valid and said so.
        return cells


def _has_position(cells: Cells) -> bool:
    return bool(cells.get("A_LAT") or cells.get("E_LAT"))


def _is_located_in_words(output: Output) -> bool:
    return _LATITUDE_IN_WORDS.search(output.text) is not None
