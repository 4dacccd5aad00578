"""The Non-Alert Messages Summary of A.006 2.3.2.3, in the manner of Annex C."""

import re
from collections.abc import Iterator

from mcc.messages.sit_numbers import SUBJECTS
from mcc.monitoring.message_traffic import carries_alert, digits, minute, transmit_time
from mcc.monitoring.period import Period
from mcc.reports.report_parts import Cell, Part, Request, Table
from mcc.store.decisions import Output
from mcc.store.journal import Record
from mcc.store.shelf_queries import WITHDRAWN

STRUCTURE = {
    "SIT": "N(3,0)",
    "MSG_NO": "N(5,0)",
    "ORIG_NO": "N(5,0)",
    "FROM": "N(4,0)",
    "DEST": "C(4)",
    "TX_TIME": "N(9,0)",
    "RX_TIME": "N(9,0)",
    "COMMENTS": "C(8)",
}
NOTE = "Times are YYDDDhhmm in UTC. ORIG_NO is the earlier number of a retransmitted message."
_ORIGINAL_NUMBER = re.compile(r"/\d{5} (?!00000)(\d{5})/")


def parts(request: Request) -> Iterator[Part]:
    rows, structure = _rows(request.period), list(STRUCTURE.values())
    yield Table("messages", "Received and sent", list(STRUCTURE), rows, NOTE, structure)


def _rows(period: Period) -> Iterator[list[Cell]]:
    for record in period.records():
        if record.sit not in SUBJECTS and (record.kind == "message" or record.sit is not None):
            yield _received(period, record)
        for verdict in record.verdicts:
            yield from (_sent(period, each) for each in verdict.sent if not carries_alert(each))


def _received(period: Period, record: Record) -> list[Cell]:
    sit, sender = digits(record.sit, 3), digits(record.sender, 4)
    received = minute(record.received_at)
    if (message := period.parsed(record)) is None:
        return [sit, None, None, sender, None, None, received, "CORRUPT" if sit else "NON-SIT"]
    header = message.header
    original = header["original_number"] if int(header["original_number"]) else None
    sent = minute(transmit_time(message, record.processed_at))
    comment = "REFUSED" if record.refusal else "TYPED" if record.kind == "command" else None
    return [sit, header["number"], original, sender, header["destination"], sent, received, comment]


def _sent(period: Period, output: Output) -> list[Cell]:
    original = _ORIGINAL_NUMBER.match(output.text)
    undelivered = "WITHDRWN" if output.link == WITHDRAWN else "WAITING"
    return [
        digits(output.sit, 3),
        digits(output.number, 5),
        original[1] if original else None,
        period.centre.id,
        period.centre.destination_id(output.to),
        minute(output.delivered_at),
        None,
        None if output.delivered_at else undelivered,
    ]
