"""The core's state in the `sites` and `shelves` tables, with the latest values in memory."""

from collections import OrderedDict
from collections.abc import Mapping
from datetime import datetime
from functools import cache
from typing import Any, NamedTuple

from pydantic import ConfigDict, TypeAdapter
from sqlalchemy import Connection, Table, bindparam, delete, select
from sqlalchemy.dialects import postgresql, sqlite

from mcc.core.state import SITES, Shelf
from mcc.distribution.site import Site
from mcc.store import schema
from mcc.store.statement import Row, Statement

Slot = tuple[Shelf[Any], str]


HISTORIES = ("dopplers", "doas", "encoded", "sightings")
LONG = 4
MOST_KEPT = 400
"""Histories, each of at most some 10 kB as text."""


class SiteWriter:
    """Writes a site as JSON. The text of the histories that have not changed is used again."""

    def __init__(self, adapter: TypeAdapter[Any]) -> None:
        self._adapter = adapter
        self._kept: OrderedDict[tuple[str, str], tuple[object, bytes]] = OrderedDict()

    def write(self, site: Site) -> str:
        long = [name for name in HISTORIES if len(getattr(site, name)) >= LONG]
        rest = self._adapter.dump_json(site, exclude=set(long) or None, warnings="error")
        members = [rest[:-1], *(self._member(site, name) for name in long)]
        return (b",".join(members) + b"}").decode()

    def _member(self, site: Site, name: str) -> bytes:
        key, history = (site.hex_id, name), getattr(site, name)
        before, text = self._kept.pop(key, (None, b""))
        if before is not history:  # It is immutable, so the same object has the same text.
            text = self._adapter.dump_json(site, include={name}, warnings="error")[1:-1]
        self._kept[key] = history, text
        if len(self._kept) > MOST_KEPT:
            self._kept.popitem(last=False)
        return text


class Change(NamedTuple):
    value: Any
    json: str | None
    at: datetime


@cache
def _adapter(shelf: Shelf[Any]) -> TypeAdapter[Any]:
    # By default an infinite float is written as null, which could not be read back. Pydantic
    # takes no configuration for a bare dataclass, hence the union.
    optional: Any = shelf.value_type | None
    return TypeAdapter(optional, config=ConfigDict(ser_json_inf_nan="constants"))


def deserialise(shelf: Shelf[Any], json: str) -> Any:
    return _adapter(shelf).validate_json(json)


def serialise(shelf: Shelf[Any], value: Any, at: datetime) -> Change:
    """Raises if the value is not of the shelf's type."""
    if value is None:
        return Change(None, None, at)
    if type(value) is shelf.value_type is int:  # Most changes are of a message number.
        return Change(value, str(value), at)
    return Change(value, _adapter(shelf).dump_json(value, warnings="error").decode(), at)


class _Statements:
    def __init__(self, table: Table, dialect: str) -> None:
        this_row = [column == bindparam(column.name) for column in table.primary_key]
        insert = postgresql.insert(table) if dialect == "postgresql" else sqlite.insert(table)
        self.select = Statement(select(table.c.value).where(*this_row))
        self.delete = Statement(delete(table).where(*this_row))
        self.upsert = Statement(
            insert.on_conflict_do_update(
                index_elements=list(table.primary_key),
                set_={"value": insert.excluded.value, "changed_at": insert.excluded.changed_at},
            )
        )


class Shelves:
    """The cache holds only what has been committed."""

    def __init__(self, connection: Connection, cache_size: int) -> None:
        self._connection = connection
        self._cache_size = cache_size
        self._cache: OrderedDict[Slot, Any] = OrderedDict()
        self._sites = _Statements(schema.sites, connection.dialect.name)
        self._others = _Statements(schema.shelves, connection.dialect.name)
        self._site_writer = SiteWriter(_adapter(SITES))

    def change(self, shelf: Shelf[Any], value: Any, at: datetime) -> Change:
        """As `serialise`."""
        if shelf is SITES and isinstance(value, Site):
            return Change(value, self._site_writer.write(value), at)
        return serialise(shelf, value, at)

    def read(self, slot: Slot) -> Any:
        if slot in self._cache:
            self._cache.move_to_end(slot)
            return self._cache[slot]
        statements, row = self._locate(slot)
        found = statements.select.fetch(self._connection, row)
        value = deserialise(slot[0], found[0][0]) if found else None
        self.remember(slot, value)
        return value

    def write(self, changes: Mapping[Slot, Change]) -> None:
        rows: dict[Statement, list[Row]] = {}
        for slot, change in changes.items():
            statements, row = self._locate(slot)
            if change.json is None:
                rows.setdefault(statements.delete, []).append(row)
            else:
                row.update(value=change.json, changed_at=change.at)
                rows.setdefault(statements.upsert, []).append(row)
        for statement, its_rows in rows.items():
            statement.execute_many(self._connection, its_rows)

    def remember(self, slot: Slot, value: Any) -> None:
        self._cache[slot] = value
        if len(self._cache) > self._cache_size:
            self._cache.popitem(last=False)

    def drop(self, slot: Slot) -> None:
        self._cache.pop(slot, None)

    def forget(self) -> None:
        self._cache.clear()

    def _locate(self, slot: Slot) -> tuple[_Statements, Row]:
        shelf, key = slot
        if shelf is SITES:
            return self._sites, {"key": key}
        return self._others, {"shelf": shelf.name, "key": key}
