"""The shelves that the core may read but never writes: each is a query."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from sqlalchemy import Connection, select

from mcc.core.state import SENT, SITES_SINCE, WAITING, Listing, Sent, Shelf
from mcc.store import queues
from mcc.store.schema import outbox, sites

WITHDRAWN = "(withdrawn)"
"""In place of a link's name, for a message that left its queue to go another way."""

MOST_WAITING = 5000


def _sent(connection: Connection, key: str) -> Sent | None:
    destination, _, number = key.rpartition("/")
    numbered = (outbox.c.destination == destination, outbox.c.number == int(number))
    query = select(outbox).where(*numbered).order_by(outbox.c.id.desc()).limit(1)
    if (row := connection.execute(query).first()) is None:
        return None
    delivered_at = None if row.link == WITHDRAWN else row.delivered_at
    return Sent(row.sit, row.purpose, row.text, row.geojson, delivered_at)


def _waiting(connection: Connection, destination: str) -> Listing:
    head = queues.head(connection, destination, MOST_WAITING)
    return Listing(tuple(str(each.number) for each in head))


def _sites_since(connection: Connection, time: str) -> Listing:
    recent = select(sites.c.key).where(sites.c.changed_at >= datetime.fromisoformat(time))
    return Listing(tuple(connection.scalars(recent.order_by(sites.c.changed_at, sites.c.key))))


VIEWS: dict[Shelf[Any], Callable[[Connection, str], Any]] = {
    SENT: _sent,
    WAITING: _waiting,
    SITES_SINCE: _sites_since,
}
