"""For `mcc what-if`: past inputs in their order, and the state as each of them met it."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from typing import Any, TypeVar, cast

from pydantic import ValidationError
from sqlalchemy import ColumnElement, Connection, exists, func, select

from mcc.core import Core
from mcc.core.state import SENT, SITES, SITES_SINCE, WAITING, Changes, Listing, Sent, Shelf
from mcc.core.what_if import Recorded
from mcc.store.decisions import decided_on
from mcc.store.schema import alarms, inbox, outbox, shelves, sites
from mcc.store.shelf_queries import MOST_WAITING, WITHDRAWN
from mcc.store.shelves import Slot, deserialise

T = TypeVar("T")

PAGE = 200
_SET_ASIDE = ("set_aside", "wrong_sender", "input_rejected", "timer_dropped")


@dataclass(frozen=True, slots=True)
class Period:
    first_id: int
    last_id: int
    unchanged_before: datetime
    """No input from the period's first onward was processed earlier, even if the clock jumped."""
    is_pruned: bool


def find_period(
    connection: Connection, since: datetime | None, until: datetime | None
) -> Period | None:
    time = inbox.c.processed_at
    within = [*([time >= since] if since else []), *([time <= until] if until else [])]
    ends = select(func.min(inbox.c.id), func.max(inbox.c.id)).where(*within)
    first, last = connection.execute(ends).one()
    if first is None:
        return None
    earliest = connection.execute(select(func.min(time)).where(inbox.c.id >= first)).scalar_one()
    kept = connection.scalar(select(func.count()).where(inbox.c.id <= last))
    return Period(first, last, earliest, kept != last)


def entries(connection: Connection, last_id: int) -> Iterator[Recorded]:
    """From the oldest that is kept."""
    was_set_aside = exists().where(alarms.c.inbox_id == inbox.c.id, alarms.c.kind.in_(_SET_ASIDE))
    names = ("id", "kind", "processed_at", "text", "raw_id", "part", "refusal")
    columns = (inbox.c[name] for name in names)
    query = select(*columns, was_set_aside.label("aside")).where(inbox.c.id <= last_id)

    @lru_cache(maxsize=1)
    def parts_of(raw_id: int) -> list[str]:
        raw = connection.scalar(select(inbox.c.raw).where(inbox.c.id == raw_id))
        return Core.split(raw) if raw else []

    after = 0
    while page := connection.execute(
        query.where(inbox.c.id > after).order_by(inbox.c.id).limit(PAGE)
    ).all():
        after = page[-1].id
        decided = decided_on(connection, [row.id for row in page])
        for row in page:
            if made := tuple(each.as_decision() for each in decided[row.id]):
                text = _text(row, parts_of)
                yield Recorded(row.id, row.kind, row.processed_at, text, row.aside, made)


def _text(row: Any, parts_of: Callable[[int], list[str]]) -> str:
    """The core saw more than the stored text: a NUL as itself, and a fault's line in its file."""
    if row.kind == "message" and not row.aside and (row.refusal or "\\x00" in row.text):
        with suppress(IndexError):
            return parts_of(row.raw_id)[int(row.part)]
    return str(row.text)


class PastState:
    """A stored value that has not changed since is what an input met, even if the input that made
    it has been pruned. Any other is as the journal has built it up. The queues are the real ones.
    """

    def __init__(self, connection: Connection, period: Period) -> None:
        self._connection = connection
        self._period = period
        self._id, self._now = 0, period.unchanged_before
        self._built: dict[Slot, tuple[Any, datetime]] = {}
        self._changed_in_period: set[Slot] = set()
        self._stored: dict[Slot, tuple[Any, datetime] | None] = {}

    def move_to(self, entry: Recorded) -> None:
        self._id, self._now = entry.id, entry.time

    def apply(self, changes: Changes) -> None:
        self._built.update((slot, (value, self._now)) for slot, value in changes.items())
        if self._id >= self._period.first_id:
            self._changed_in_period.update(changes)

    def get(self, shelf: Shelf[T], key: str) -> T | None:
        if shelf is SENT:
            return cast("T | None", self._sent(key))
        if shelf is WAITING:
            return cast(T, self._waiting(key))
        if shelf is SITES_SINCE:
            return cast(T, self._sites_since(datetime.fromisoformat(key)))
        found = self._find((shelf, key))
        return cast(T, found[0]) if found else None

    def _find(self, slot: Slot) -> tuple[Any, datetime] | None:
        if slot not in self._changed_in_period:
            if slot not in self._stored:
                self._stored[slot] = self._read(*slot)
            stored = self._stored[slot]
            if stored and (self._id >= self._period.first_id or stored[1] < self._now):
                return stored
        return self._built.get(slot)

    def _read(self, shelf: Shelf[Any], key: str) -> tuple[Any, datetime] | None:
        table = sites if shelf is SITES else shelves
        query = select(table.c.value, table.c.changed_at).where(
            table.c.key == key, table.c.changed_at < self._period.unchanged_before
        )
        if shelf is not SITES:
            query = query.where(shelves.c.shelf == shelf.name)
        row = self._connection.execute(query).first()
        try:
            return (deserialise(shelf, row.value), row.changed_at) if row else None
        except ValidationError:
            return None

    def _was_waiting(self) -> ColumnElement[bool]:
        # A row from before `left_after` was kept has only its time.
        left_later = func.coalesce(
            outbox.c.left_after >= self._id, outbox.c.delivered_at >= self._now
        )
        return outbox.c.delivered_at.is_(None) | left_later

    def _sent(self, key: str) -> Sent | None:
        destination, _, number = key.rpartition("/")
        row = self._connection.execute(
            select(outbox, self._was_waiting().label("waited"))
            .where(outbox.c.destination == destination, outbox.c.number == int(number))
            .where(outbox.c.inbox_id < self._id)
            .order_by(outbox.c.id.desc())
            .limit(1)
        ).first()
        if row is None:
            return None
        delivered_at = None if row.waited or row.link == WITHDRAWN else row.delivered_at
        return Sent(row.sit, row.purpose, row.text, row.geojson, delivered_at)

    def _waiting(self, destination: str) -> Listing:
        numbers = self._connection.scalars(
            select(outbox.c.number)
            .where(outbox.c.destination == destination, outbox.c.inbox_id < self._id)
            .where(self._was_waiting())
            .order_by(outbox.c.routine, outbox.c.id)
            .limit(MOST_WAITING)
        )
        return Listing(tuple(map(str, numbers)))

    def _sites_since(self, since: datetime) -> Listing:
        untouched = sites.c.changed_at.between(since, self._period.unchanged_before)
        keys = set(self._connection.scalars(select(sites.c.key).where(untouched)))
        keys.update(
            key for (on, key), its in self._built.items() if on is SITES and its[1] >= since
        )
        timed = [(its[1], key) for key in keys if (its := self._find((SITES, key))) and its[0]]
        return Listing(tuple(key for _, key in sorted(timed)))
