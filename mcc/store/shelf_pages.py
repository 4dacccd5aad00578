"""Reads a whole shelf, a page at a time, for reports."""

from collections.abc import Iterator
from typing import TypeVar

from sqlalchemy import select

from mcc.core.state import Shelf
from mcc.store.journal import PAGE
from mcc.store.reader import StoreReader
from mcc.store.schema import shelves
from mcc.store.shelves import deserialise

T = TypeVar("T")


def everything_on(reader: StoreReader, shelf: Shelf[T]) -> Iterator[tuple[str, T]]:
    """Its keys and values, in the order of the keys."""
    query = select(shelves.c.key, shelves.c.value).where(shelves.c.shelf == shelf.name)
    after = ""
    while True:
        page = query.where(shelves.c.key > after).order_by(shelves.c.key).limit(PAGE)
        with reader.connected() as connection:
            rows = connection.execute(page).all() if connection else []
        if not rows:
            return
        after = rows[-1][0]
        yield from ((key, deserialise(shelf, value)) for key, value in rows)
