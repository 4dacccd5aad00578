"""The effects of several messages, gathered in memory for one commit."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import TypeVar, cast

from pydantic import ValidationError
from sqlalchemy import Connection, bindparam, func, insert, select, update

from mcc.core.outcome import Alarm, Outcome
from mcc.core.state import COUNTERS, MESSAGE_NUMBERS, SITES, Shelf
from mcc.store import schema
from mcc.store.catalogue import catalogue_rows
from mcc.store.errors import OUTAGES
from mcc.store.shelf_queries import VIEWS, WITHDRAWN
from mcc.store.shelves import Change, Shelves, Slot, serialise
from mcc.store.statement import Row, Statement

T = TypeVar("T")

_SEEN = Statement(select(schema.inbox.c.id).where(schema.inbox.c.digest == bindparam("digest")))
_INSERT_INBOX = Statement(insert(schema.inbox))
_INSERT_DECISIONS = Statement(insert(schema.decisions))
_INSERT_OUTBOX = Statement(insert(schema.outbox))
_INSERT_CATALOGUE = Statement(insert(schema.catalogue))
_MARK_DELIVERED = Statement(
    update(schema.outbox)
    .where(schema.outbox.c.id == bindparam("outbox_id"))
    .values(delivered_at=bindparam("at"), link=bindparam("by_link"))
    .values(left_after=func.coalesce(schema.outbox.c.left_after, bindparam("after")))
)
_WITHDRAW = Statement(
    update(schema.outbox)
    .where(
        schema.outbox.c.destination == bindparam("to"),
        schema.outbox.c.number == bindparam("numbered"),
        schema.outbox.c.delivered_at.is_(None),
    )
    .values(delivered_at=bindparam("at"), link=WITHDRAWN, left_after=bindparam("after"))
)


@dataclass(frozen=True, slots=True)
class Entry:
    """One input, as the inbox keeps it."""

    link: str
    origin: str
    received_at: datetime
    raw: bytes
    """The whole file or payload."""
    part: int
    """This message's place in it, from 0."""
    text: str
    digest: bytes | None
    """What it is recognised by if it comes again."""
    kind: str = "message"
    """Or `command`, `timer` or `restore`."""


class Batch:
    """As a `State`, it shows the store with the changes of the messages added so far."""

    def __init__(self, connection: Connection, shelves: Shelves, last_ids: tuple[int, int]) -> None:
        self._connection = connection
        self._shelves = shelves
        self.last_inbox_id, self.last_outbox_id = last_ids
        self.changes: dict[Slot, Change] = {}
        self.alarms: list[Row] = []
        self._inbox: list[Row] = []
        self._decisions: list[Row] = []
        self._outbox: list[Row] = []
        self._catalogue: list[Row] = []
        self._delivered: list[Row] = []
        self._withdrawn: list[Row] = []
        self._unwritten: dict[Slot, Change] = {}
        self._seen: dict[bytes | None, bool] = {}
        self._raw: tuple[Entry, int] | None = None
        self._found_unreadable: list[Alarm] = []
        self._outage: Exception | None = None

    def get(self, shelf: Shelf[T], key: str) -> T | None:
        if change := self.changes.get((shelf, key)):
            return cast("T | None", change.value)
        try:
            if view := VIEWS.get(shelf):
                # A view reads the tables, so they must hold what this batch has so far.
                self._write_rows()
                return cast("T | None", view(self._connection, key))
            return cast("T | None", self._shelves.read((shelf, key)))
        except OUTAGES as error:
            # Whoever catches this, a decision made without the value must not be committed.
            self._outage = error
            raise
        except ValidationError as error:
            if shelf in (MESSAGE_NUMBERS, COUNTERS):
                raise  # Starting afresh would give out a number twice.
            # Better to alert as for a new beacon, or without its registration, than not at all.
            kind, what = ("site", "site") if shelf is SITES else ("state", f"{shelf.name} entry")
            text = f"The stored {what} of {key} cannot be read, and starts afresh: {error}"
            self._found_unreadable.append(Alarm(f"{kind}_unreadable", text))
            self._shelves.remember((shelf, key), None)
            return None

    def has_seen(self, digest: bytes) -> bool:
        """Whether this batch or an earlier one holds an entry with the digest."""
        if digest not in self._seen:
            self._seen[digest] = bool(_SEEN.fetch(self._connection, {"digest": digest}))
        return self._seen[digest]

    def look_up(self, digests: Iterable[bytes | None]) -> None:
        """Ahead of `has_seen`. A query between two decisions finds the processor's caches cold."""
        for digest in filter(None, digests):
            self.has_seen(digest)

    def add(self, entry: Entry, now: datetime, outcome: Outcome) -> int:
        """Adds a message's whole effect and returns its inbox ID, or raises and adds nothing."""
        inbox_id = self.last_inbox_id + 1
        changes = {
            slot: self._shelves.change(slot[0], value, now)
            for slot, value in outcome.changes.items()
        }
        decisions, outbox = _decision_rows(inbox_id, self.last_outbox_id + 1, outcome)
        catalogue = catalogue_rows(inbox_id, self.last_outbox_id + 1, entry.kind, now, outcome)

        if not self._raw or not _came_together(self._raw[0], entry):
            self._raw = (entry, inbox_id)
        raw_id = self._raw[1]
        self._inbox.append(
            {
                "id": inbox_id,
                "kind": entry.kind,
                "link": entry.link,
                "origin": entry.origin,
                "received_at": entry.received_at,
                "processed_at": now,
                "raw": entry.raw if raw_id == inbox_id else None,
                "raw_id": raw_id,
                "part": entry.part,
                "text": entry.text,
                "digest": entry.digest,
                "sit": outcome.sit,
                "sender": outcome.sender,
                "number": outcome.number,
                "refusal": outcome.refusal,
            }
        )
        self._seen[entry.digest] = True
        self._decisions += decisions
        self._outbox += outbox
        self._catalogue += catalogue
        self._withdrawn += [
            {"to": to, "numbered": n, "at": now, "after": inbox_id} for to, n in outcome.withdrawn
        ]
        self.changes.update(changes)
        self._unwritten.update(changes)
        self.last_inbox_id = inbox_id
        self.last_outbox_id += len(outbox)
        for alarm in (*self._found_unreadable, *outcome.alarms):
            self.add_alarm(alarm, now, inbox_id)
        self._found_unreadable.clear()
        return inbox_id

    def put(self, shelf: Shelf[T], key: str, value: T, now: datetime) -> None:
        """For the daemon's own notes. What the core reads changes only through the inbox."""
        self.changes[shelf, key] = self._unwritten[shelf, key] = serialise(shelf, value, now)

    def add_alarm(self, alarm: Alarm, now: datetime, inbox_id: int | None = None) -> None:
        self.alarms.append(
            {"raised_at": now, "kind": alarm.kind, "text": alarm.text, "inbox_id": inbox_id}
        )

    def mark_delivered(self, outbox_ids: Iterable[int], link: str, now: datetime) -> None:
        self._delivered += [
            {"outbox_id": outbox_id, "by_link": link, "at": now, "after": self.last_inbox_id}
            for outbox_id in outbox_ids
        ]

    def check_reads(self) -> None:
        """Raises if a `get` failed for want of the database, which is no fault of a message."""
        if self._outage:
            raise self._outage

    def write(self) -> None:
        self.check_reads()
        for alarm in self._found_unreadable:
            self.add_alarm(alarm, datetime.now(UTC))
        self._write_rows()
        if self.alarms:
            self._connection.execute(insert(schema.alarms), self.alarms)

    def _write_rows(self) -> None:
        for statement, rows in (
            (_INSERT_INBOX, self._inbox),
            (_INSERT_DECISIONS, self._decisions),
            (_INSERT_OUTBOX, self._outbox),
            (_INSERT_CATALOGUE, self._catalogue),
            (_WITHDRAW, self._withdrawn),
            (_MARK_DELIVERED, self._delivered),
        ):
            if rows:
                statement.execute_many(self._connection, rows)
                rows.clear()
        self._shelves.write(self._unwritten)
        self._unwritten.clear()


def _came_together(first: Entry, later: Entry) -> bool:
    return later.part > first.part and later.raw is first.raw


def _decision_rows(inbox_id: int, outbox_id: int, outcome: Outcome) -> tuple[list[Row], list[Row]]:
    decisions: list[Row] = []
    outbox: list[Row] = []
    for place, decision in enumerate(outcome.decisions):
        decisions.append(
            {
                "inbox_id": inbox_id,
                "place": place,
                "solution": decision.solution,
                "hex_id": decision.hex_id,
                "site": decision.site,
                "input": decision.input,
                "status": decision.status,
                "action": decision.action,
                "reason": decision.reason,
                "cause": decision.cause and decision.cause.value,
                "details": {
                    "flags": decision.flags,
                    "distances_km": decision.distances_km,
                    "warnings": decision.warnings,
                    "observed": decision.observed,
                    "addressed": [
                        (it.authority, it.purpose, it.way, it.via, it.cause)
                        for it in decision.addressed
                    ],
                },
            }
        )
        for message in decision.sent:
            outbox.append(
                {
                    "id": outbox_id + len(outbox),
                    "inbox_id": inbox_id,
                    "decision": place,
                    "destination": message.to,
                    "number": message.number,
                    "sit": message.sit,
                    "purpose": message.purpose.value,
                    "text": message.text,
                    "routine": not message.urgent,
                    "geojson": message.geojson,
                    "delivered_at": None,
                    "link": None,
                    "left_after": None,
                }
            )
    return decisions, outbox
