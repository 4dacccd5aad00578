"""Compares what the senders and receivers saw with the store, which it reads as plain SQL."""

import re
import sqlite3
import subprocess
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Self

from mcc.drills.local_daemon import MCC_COMMAND
from tools.soak.traffic import Payload

LAST_NUMBER = 99_999
FAULT_ALARMS = ("set_aside", "timer_dropped", "site_unreadable", "state_unreadable", "wrong_sender")

_INBOX = """
    SELECT m.id, m.text, whole.raw, m.part,
        (SELECT count(*) FROM decisions WHERE inbox_id = m.id),
        EXISTS (SELECT 1 FROM alarms WHERE inbox_id = m.id AND kind = 'input_rejected')
    FROM inbox m JOIN inbox whole ON whole.id = m.raw_id WHERE m.kind = 'message'
"""
_OUTBOX = "SELECT destination, number, text, delivered_at NOT NULL FROM outbox ORDER BY id"


class Input(NamedTuple):
    id: int
    text: str
    raw: bytes
    part: int
    decisions: int
    rejected: bool
    """An upload that was cut off: it is kept, and not processed."""


class Output(NamedTuple):
    to: str
    number: int
    text: str
    delivered: bool

    @property
    def on_the_wire(self) -> bytes:
        return self.text.replace("\n", "\r\n").encode()


@dataclass(frozen=True, slots=True)
class Books:
    handed_over: Sequence[Payload]
    received: Sequence[tuple[str, str, bytes]]
    inbox: Sequence[Input]
    outbox: Sequence[Output]
    alarms: Sequence[tuple[str, str]]
    actions: Counter[str | None]
    """Of all decisions."""

    @classmethod
    def read(
        cls, store: Path, handed_over: Sequence[Payload], received: Sequence[tuple[str, str, bytes]]
    ) -> Self:
        # Copied first: whatever has been received by now is in the store.
        handed_over, received = list(handed_over), list(received)
        with closing(sqlite3.connect(f"{store.as_uri()}?mode=ro", uri=True)) as database:
            database.execute("BEGIN")
            return cls(
                handed_over,
                received,
                [Input(*row) for row in database.execute(_INBOX)],
                [Output(*row) for row in database.execute(_OUTBOX)],
                database.execute("SELECT kind, text FROM alarms").fetchall(),
                Counter(row[0] for row in database.execute("SELECT action FROM decisions")),
            )


def differences(books: Books) -> list[str]:
    faults = [f"Alarm {kind}: {text}" for kind, text in books.alarms if kind in FAULT_ALARMS]
    return [*_of_inputs(books), *_of_outputs(books), *_of_alerts(books), *faults]


def _of_inputs(books: Books) -> Iterator[str]:
    processed = [row for row in books.inbox if not row.rejected]
    by_text = Counter(_lines(row.text) for row in processed)
    by_bytes = Counter(row.raw for row in processed if row.part == 0)
    for payload in books.handed_over:
        counts = [by_text[_lines(text)] for text in payload.messages] or [by_bytes[payload.data]]
        for place, count in enumerate(counts, 1):
            if count != 1:
                what = f"Message {place} of {payload.name}, accepted by {payload.link},"
                yield f"{what} is in the inbox {count} times."
    sent = {payload.data: payload for payload in books.handed_over}
    for row in books.inbox:
        if not row.decisions:
            yield f"Input {row.id} has no decision."
        if row.rejected:
            was_sent = any(data.startswith(row.raw or b"") for data in sent)
        elif payload_of_row := sent.get(row.raw):
            texts = payload_of_row.messages
            was_sent = not texts or _lines(row.text) in map(_lines, texts)
        else:
            was_sent = False
        if not was_sent:
            yield f"Input {row.id} is nothing that was sent."


def _of_outputs(books: Books) -> Iterator[str]:
    arrived = {(to, data) for to, _, data in books.received}
    last: defaultdict[str, int] = defaultdict(int)
    for row in books.outbox:
        what = f"Number {row.number} to {row.to}"
        if row.number != last[row.to] % LAST_NUMBER + 1:
            yield f"{what} follows number {last[row.to]}."
        last[row.to] = row.number
        if not row.text.startswith(f"/{row.number:05} "):
            yield f"{what} has another number in its text."
        if (row.to, row.on_the_wire) not in arrived:
            yield f"{what} never arrived."
        elif not row.delivered:
            yield f"{what} still waits."
    # This also finds a repeat that differs from the first in its number or in any byte.
    for to, data in sorted(arrived - {(row.to, row.on_the_wire) for row in books.outbox}):
        yield f"{to} received what the outbox does not hold: {data[:40]!r}"


def _of_alerts(books: Books) -> Iterator[str]:
    """From end to end, without the store."""
    told = {
        (to, hex_id.decode())
        for to, _, data in books.received
        for hex_id in re.findall(rb"HEX ID ([0-9A-F]{15})", data)
    }
    for payload in books.handed_over:
        for alert in payload.due:
            if (alert.to, alert.hex_id) not in told:
                yield f"{alert.to} had no alert for {alert.hex_id}, of {payload.name}."


def replay_differences(folder: Path, books: Books) -> list[str]:
    """Runs the journal through a fresh core."""
    call = [*MCC_COMMAND, "replay", "--archive", str(folder), "--json"]
    done = subprocess.run(call, capture_output=True, text=True)
    found = [f"The replay differs: {line}" for line in done.stdout.splitlines()]
    due = books.actions.total() - sum(row.decisions for row in books.inbox if row.rejected)
    if f"Decisions replayed: {due}." not in done.stderr:
        found.append(f"The replay did not cover {due} decisions: {done.stderr.strip()}")
    return found


def _lines(text: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.rstrip, re.split("[\r\n]", text))))
