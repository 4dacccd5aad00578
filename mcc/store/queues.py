"""Reads the outbox. Queues come from a partial index, which holds only what waits."""

from datetime import datetime
from typing import NamedTuple

from sqlalchemy import Connection, bindparam, false, func, select

from mcc.store.schema import inbox, outbox
from mcc.store.statement import Statement

_UNDELIVERED = outbox.c.delivered_at.is_(None)
_ITS_QUEUE = (_UNDELIVERED, outbox.c.destination == bindparam("destination"))
_HEAD = Statement(
    select(
        outbox.c.id,
        outbox.c.number,
        outbox.c.text,
        outbox.c.sit,
        outbox.c.routine,
        outbox.c.geojson,
    )
    .where(*_ITS_QUEUE)
    .order_by(outbox.c.routine, outbox.c.id)
    .limit(bindparam("count"))
)


class Waiting(NamedTuple):
    id: int
    number: int
    text: str
    sit: int
    urgent: bool
    geojson: str | None


class Queued(NamedTuple):
    id: int
    number: int
    purpose: str
    since: datetime


class Backlog(NamedTuple):
    destination: str
    waiting: int
    since: datetime
    """When the oldest was queued."""


def backlogs(connection: Connection) -> list[Backlog]:
    """It reads the index of what waits, and one message a destination."""
    queues = (
        select(outbox.c.destination, func.count().label("size"), func.min(outbox.c.id).label("id"))
        .where(_UNDELIVERED)
        .group_by(outbox.c.destination)
        .subquery()
    )
    query = (
        select(queues.c.destination, queues.c.size, inbox.c.processed_at)
        .join_from(queues, outbox, outbox.c.id == queues.c.id)
        .join(inbox)
    )
    return [Backlog(*row) for row in connection.execute(query)]


def destinations(connection: Connection) -> list[str]:
    return list(connection.scalars(select(outbox.c.destination).where(_UNDELIVERED).distinct()))


def head(connection: Connection, destination: str, count: int) -> list[Waiting]:
    rows = _HEAD.fetch(connection, {"destination": destination, "count": count})
    return [
        Waiting(row_id, number, text, sit, not routine, geojson)
        for row_id, number, text, sit, routine, geojson in rows
    ]


def urgent_since(connection: Connection, destination: str, after: int, count: int) -> list[Queued]:
    """The urgent messages that wait beyond the outbox ID `after`, oldest first."""
    query = (
        select(outbox.c.id, outbox.c.number, outbox.c.purpose, inbox.c.processed_at)
        .join(inbox)
        .where(*_ITS_QUEUE, outbox.c.routine == false(), outbox.c.id > after)
        .order_by(outbox.c.id)
        .limit(count)
    )
    return [Queued(*row) for row in connection.execute(query, {"destination": destination})]
