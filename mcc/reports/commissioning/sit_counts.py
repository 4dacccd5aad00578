"""The messages received and sent, by the rows of A.006 Annex D section 3."""

import re
from collections import Counter
from collections.abc import Iterator

from mcc.core.outcome import Purpose
from mcc.messages.sit_numbers import RESCUE_CENTRE_SIT, SUBJECTS
from mcc.reports.commissioning.integrity import IN_WORDS
from mcc.reports.report_parts import Cell, Table
from mcc.store.journal import Record

NAMES = {
    121: "Interferer notification",
    122: "Incident (no Doppler)",
    123: "Position conflict (encoded only)",
    124: "Ambiguity resolution (encoded only)",
    125: "Incident",
    126: "Position conflict",
    127: "Ambiguity resolution",
    132: "NOCR (encoded only)",
    133: "NOCR",
    215: "Orbit vectors",
    216: "Orbit vectors",
    415: "SARP calibration",
    417: "SARP-3 calibration",
    605: "System status",
    915: "Narrative",
    925: "Beacon registration data",
}
_IN_185 = [NAMES[sit] for sit in (122, 123, 124, 125, 126, 127, 132, 133)]
_LATER_NAMES = {141: "MEOSAR interferer notification", 985: "Second-generation beacon data"}
_CONFIRMED_POSITION = re.compile(r"(MCC REFERENCE|CONFIRMED) - \d")
NOTE = (
    "Sent counts what was delivered. The host MCC adds its own counts, and the verdict that "
    "follows from comparing them. SITs that Annex D does not list are shown if they occurred."
)


class SitCounts:
    def __init__(self) -> None:
        self._received: Counter[tuple[int, str]] = Counter()
        self._corrupt: Counter[tuple[int, str]] = Counter()
        self._sent: Counter[tuple[int, str]] = Counter()

    def add(self, record: Record, *, corrupt: bool) -> None:
        if record.kind == "message" and record.sit is not None:
            row = _row(record.sit, record.text)
            self._received[row] += 1
            self._corrupt[row] += corrupt
        for verdict in record.verdicts:
            self._sent.update(
                _row(each.sit, each.text, nocr=each.purpose == Purpose.NOCR)
                for each in verdict.sent
                if each.delivered_at
            )

    def table(self) -> Table:
        columns = "SIT", "Name", "Received", "Of them corrupt", "Sent"
        return Table("sits", "SIT messages (section 3)", columns, self._rows(), NOTE)

    def _rows(self) -> Iterator[list[Cell]]:
        listed = [*NAMES.items(), *((RESCUE_CENTRE_SIT, name) for name in _IN_185)]
        rows = dict.fromkeys([*listed, *self._received, *self._sent])
        for row in sorted(rows, key=lambda each: each[0]):
            yield [*row, self._received[row], self._corrupt[row], self._sent[row]]


def _row(sit: int, text: str, *, nocr: bool = False) -> tuple[int, str]:
    if sit == RESCUE_CENTRE_SIT:
        return sit, NAMES[_like(text, nocr=nocr)]
    if sit in SUBJECTS and sit not in NAMES:
        subject = SUBJECTS[sit]
        return sit, f"Alert: {subject.upper() if subject == 'nocr' else subject}"
    return sit, NAMES.get(sit) or _LATER_NAMES.get(sit, "Other")


def _like(text: str, *, nocr: bool) -> int:
    """The SIT that says what this SIT 185 says. A DOA position counts as a Doppler one."""
    title = " ".join(text.partition("\n1.")[2].partition("\n2.")[0].split())
    computed = IN_WORDS.search(text) is not None
    if nocr or "COUNTRY OF BEACON REGISTRATION" in title:
        return 133 if computed else 132
    if "CONFLICT" in title:
        return 126 if computed else 123
    if "POSITION CONFIRMED" in title or _CONFIRMED_POSITION.search(text):
        return 127 if computed else 124
    return 125 if computed else 122
