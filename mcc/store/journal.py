"""Reads the archive from end to end, a page at a time, for reports."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any, TypeVar

from sqlalchemy import Column, ColumnElement, Connection, func, select

from mcc.core.state import Shelf
from mcc.store.decisions import Verdict, decided_on
from mcc.store.reader import StoreReader
from mcc.store.schema import alarms, inbox, shelves
from mcc.store.shelves import deserialise

T = TypeVar("T")

PAGE = 1000
"""Each page is a short read of its own, so that a long report never pins the daemon's log."""


@dataclass(frozen=True, slots=True)
class Record:
    """A message, command or timer, with its whole effect."""

    id: int
    kind: str
    link: str
    received_at: datetime
    processed_at: datetime
    text: str
    sit: int | None
    sender: str | None
    number: int | None
    refusal: str | None
    verdicts: tuple[Verdict, ...]


@dataclass(frozen=True, slots=True)
class RaisedAlarm:
    raised_at: datetime
    kind: str
    text: str


class Journal:
    """Periods include their start and not their end, and go by the time of processing."""

    def __init__(self, reader: StoreReader) -> None:
        self._reader = reader

    def span(self, since: datetime | None, until: datetime | None) -> range:
        """The inbox IDs from the period's first record to its last."""
        query = select(func.min(inbox.c.id), func.max(inbox.c.id))
        with self._reader.connected() as connection:
            found = connection and connection.execute(query.where(*_within(since, until))).one()
        return range(found[0], found[1] + 1) if found and found[0] else range(0)

    def records(
        self,
        ids: range,
        since: datetime | None,
        until: datetime | None,
        *,
        kind: str | None = None,
        sits: Collection[int] | None = None,
    ) -> Iterator[tuple[int, list[Record]]]:
        """Each page of `ids` in order, with how many IDs it covered."""
        wanted = _within(since, until)
        wanted += [inbox.c.kind == kind] if kind else []
        wanted += [] if sits is None else [inbox.c.sit.in_(sorted(sits))]
        for start in range(ids.start, ids.stop, PAGE):
            last = min(start + PAGE, ids.stop) - 1
            with self._reader.connected() as connection:
                page = _page(connection, start, last, wanted) if connection else []
            yield last - start + 1, page

    def alarms(self, since: datetime | None, until: datetime | None) -> Iterator[RaisedAlarm]:
        query = select(alarms.c.id, alarms.c.raised_at, alarms.c.kind, alarms.c.text)
        query = query.where(*_within(since, until, alarms.c.raised_at))
        return (RaisedAlarm(*row[1:]) for row in _in_pages(self._reader, query, alarms.c.id, 0))


def everything_on(reader: StoreReader, shelf: Shelf[T]) -> Iterator[tuple[str, T]]:
    """Its keys and values, in the order of the keys."""
    query = select(shelves.c.key, shelves.c.value).where(shelves.c.shelf == shelf.name)
    for key, value in _in_pages(reader, query, shelves.c.key, ""):
        yield key, deserialise(shelf, value)


def _in_pages(reader: StoreReader, query: Any, key: Column[T], after: T) -> Iterator[Any]:
    """In the order of `key`, which is the query's first column."""
    while True:
        page = query.where(key > after).order_by(key).limit(PAGE)
        with reader.connected() as connection:
            rows = connection.execute(page).all() if connection else []
        if not rows:
            return
        after = rows[-1][0]
        yield from rows


def _within(
    since: datetime | None, until: datetime | None, time: Any = inbox.c.processed_at
) -> list[ColumnElement[bool]]:
    return [*([time >= since] if since else []), *([time < until] if until else [])]


_INBOX_COLUMNS = [inbox.c[name] for name in Record.__annotations__ if name != "verdicts"]


def _page(
    connection: Connection, first: int, last: int, wanted: list[ColumnElement[bool]]
) -> list[Record]:
    query = select(*_INBOX_COLUMNS).where(inbox.c.id.between(first, last), *wanted)
    rows = connection.execute(query.order_by(inbox.c.id)).all()
    if not rows:
        return []
    decided = decided_on(connection, [row.id for row in rows])
    return [Record(**row._asdict(), verdicts=tuple(decided[row.id])) for row in rows]
