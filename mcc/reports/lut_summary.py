"""The LUT Summary of A.006 Annex C: a row for each pass that gave this MCC an alert."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from mcc.distribution.alert import System
from mcc.monitoring.message_traffic import digits, minute, transmit_time
from mcc.monitoring.period import Period
from mcc.reports.report_parts import Cell, NotAvailable, Part, Request, Table

STRUCTURE = {
    "LUT_ID": "N(4,0)",
    "SAT": "N(3,0)",
    "ORBIT_NO": "N(5,0)",
    "LUT_AOS": "N(9,0)",
    "LUT_LOS": "N(9,0)",
    "LUT_TPC": "N(9,0)",
    "NIL": "C(1)",  # Not used. It keeps the later fields at their numbers.
    "NUM_406": "N(4,0)",
    "NUM_UNLOC": "N(4,0)",
    "COMMENTS": "C(8)",
}
NOTE = (
    "Passes are inferred from the LUTs' alert messages, so one that gave no alert is missing. "
    "LUT_TPC is the transmit time of the last message, as YYDDDhhmm, and the comment gives the "
    "time at which the MCC processed it. A GEOLUT or MEOLUT has a row for each day."
)
LONGEST_PASS = timedelta(minutes=45)
"""With the LUT's processing. The satellite's next pass ends some 100 minutes later."""
LARGEST_COUNT = 9999
_NOT_SENT = NotAvailable("not in a SIT")


@dataclass(slots=True)
class _Pass:
    lut: str
    satellite: str | None
    system: System
    first_sent: datetime
    last_sent: datetime
    processed: datetime
    located: int = 0
    unlocated: int = 0

    def takes(self, sent: datetime) -> bool:
        if max(self.located, self.unlocated) == LARGEST_COUNT:
            return False
        if self.system is System.LEOSAR:
            return abs(sent - self.first_sent) <= LONGEST_PASS
        return sent.date() == self.first_sent.date()

    def row(self) -> list[Cell]:
        is_pass = self.system is System.LEOSAR
        tracking = [_NOT_SENT if is_pass else None] * 3
        comment = f"MCC {self.processed:%H%M}" if is_pass else str(self.system)
        counts = self.located, self.unlocated
        return [self.lut, self.satellite, *tracking, minute(self.last_sent), None, *counts, comment]


def parts(request: Request) -> Iterator[Part]:
    passes = sorted(_passes(request.period, request.lut), key=lambda its: (its.lut, its.last_sent))
    rows = (each.row() for each in passes)
    yield Table("passes", "Satellite passes", list(STRUCTURE), rows, NOTE, list(STRUCTURE.values()))


def _passes(period: Period, only: str | None) -> Iterator[_Pass]:
    """By transmit time, since a pass also brings detections that the satellite has stored."""
    current: dict[tuple[str, str | None], _Pass] = {}
    for seen in period.observations():
        alert, processed = seen.alert, seen.record.processed_at
        if alert is None or alert.sending_mcc or only not in (None, alert.source):
            continue
        sent = transmit_time(seen.message, processed) or seen.record.received_at
        key = alert.source, digits(seen.message.header.get("spacecraft"), 3)
        its = current.get(key)
        if its is None or not its.takes(sent):
            if its:
                yield its
            its = current[key] = _Pass(*key, alert.detection.system, sent, sent, processed)
        its.last_sent, its.processed = max(its.last_sent, sent), processed
        its.located += alert.computed is not None
        its.unlocated += alert.computed is None
    yield from current.values()
