"""Copies a SQLite store into an empty PostgreSQL database.

The tables are those that the two databases report, so one that is added later moves too.
"""

import hashlib
import json
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from typing import Any, cast

import psycopg
import sqlalchemy as sa
from sqlalchemy.exc import SQLAlchemyError

from mcc.settings.store import StoreSettings
from mcc.store.copies.backup import verify
from mcc.store.errors import StoreError, StoreUnavailableError, cause_of
from mcc.store.migrations import lock_schema, migrate
from mcc.store.postgres import Database, json_text
from mcc.store.postgres_session import Session
from mcc.store.sqlite import sole_writer

Values = Sequence[Any]


def move(settings: StoreSettings) -> dict[str, int]:
    """From its `path` to its `url`, in one transaction. Returns the rows of each table.

    The file is brought up to this release's schema, and otherwise stays. Raises `StoreError`.
    """
    database, path = Database(settings), settings.path
    if not path.is_file():
        raise StoreError(f"{path}: there is no store to move")
    try:
        with sole_writer(path) as engine, engine.connect() as source:
            verify(path)
            with source.begin():
                migrate(source)
            session = database.connect("move")
            with session.unhurried(), database.engine(lambda: session).begin() as target:
                return _move(source, target, session)
    except (OSError, SQLAlchemyError, psycopg.Error, StoreError, StoreUnavailableError) as error:
        raise StoreError(f"moving {path} to {database.name}: {cause_of(error)}") from error


def _move(source: sa.Connection, target: sa.Connection, session: Session) -> dict[str, int]:
    lock_schema(target)  # A daemon that starts now waits, and finds the store whole.
    target.exec_driver_sql("SET LOCAL idle_in_transaction_session_timeout = 0")
    if present := sa.inspect(target).get_table_names():
        raise StoreError(f"the database is not empty: it has {', '.join(sorted(present))}")
    migrate(target)
    old, new = _tables(source), _tables(target)
    for table in reversed(new.sorted_tables):
        target.execute(table.delete())  # What a migration put there is in the source too.
    counts = {}
    for table in old.sorted_tables:
        if table.name not in new.tables:
            _create_like(table, new).create(target)
        counts[table.name] = _copy(table, source, new.tables[table.name], target, session)
    target.exec_driver_sql("ANALYZE")
    return counts


def _tables(connection: sa.Connection) -> sa.MetaData:
    tables = sa.MetaData()
    tables.reflect(connection)
    return tables


def _create_like(table: sa.Table, tables: sa.MetaData) -> sa.Table:
    """For a table of the operator's own: its columns and its key."""

    def column(old: sa.Column[Any]) -> sa.Column[Any]:
        if isinstance(old.type, sa.types.NullType):
            raise StoreError(f"{table.name}.{old.name} has no type")
        kind = sa.Double() if isinstance(old.type, sa.Float) else old.type.as_generic()
        kind = sa.BigInteger() if isinstance(kind, sa.Integer) else kind
        return sa.Column(old.name, kind, primary_key=old.primary_key, nullable=old.nullable)

    return sa.Table(table.name, tables, *map(column, table.columns))


def _copy(
    old: sa.Table, source: sa.Connection, new: sa.Table, target: sa.Connection, session: Session
) -> int:
    names = old.columns.keys()
    if extra := set(names) - set(new.columns.keys()):
        raise StoreError(f"{old.name} has columns that are not this program's: {sorted(extra)}")
    quote = target.dialect.identifier_preparer.quote
    statement = f"COPY {quote(new.name)} ({', '.join(map(quote, names))}) FROM STDIN"
    try:
        with session.cursor() as cursor, cursor.copy(statement.encode()) as copy:
            for row in _rows(old, names, source):
                copy.write_row(row)
    except (ValueError, TypeError, psycopg.DataError) as error:
        raise StoreError(f"a row of {old.name} cannot be moved: {error}") from error
    before, after = _digest(_rows(old, names, source)), _digest(_rows(new, names, target))
    if before != after:
        raise StoreError(f"{old.name} differs from its copy ({before[0]} and {after[0]} rows)")
    for column in new.columns:
        # Where the server numbers the rows, it must go on after those that came with a number.
        sequence = sa.func.pg_get_serial_sequence(quote(new.name), column.name)
        if target.scalar(sa.select(sequence)):
            target.execute(sa.select(sa.func.setval(sequence, sa.func.max(column))))
    return before[0]


def _rows(table: sa.Table, names: list[str], connection: sa.Connection) -> Iterator[Values]:
    """In one form for both databases. JSON is read as text, to tell its null from SQL's."""
    columns = [table.columns[name] for name in names]
    is_json = [isinstance(column.type, sa.JSON) for column in columns]
    query = sa.select(
        *(sa.cast(its, sa.Text) if j else its for its, j in zip(columns, is_json, strict=True))
    )
    with connection.execute(query.execution_options(yield_per=200)) as rows:
        for row in rows:
            yield [_plain(*each) for each in zip(cast(Values, row), is_json, strict=True)]


def _plain(value: Any, is_json: bool) -> Any:
    if isinstance(value, datetime):
        return value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)
    return json_text(json.loads(value)) if is_json and value is not None else value


def _digest(rows: Iterable[Values]) -> tuple[int, int]:
    """Their count, and a sum of their hashes: the two databases sort differently."""
    count = total = 0
    for row in rows:
        count += 1
        total += int.from_bytes(hashlib.sha256(ascii(row).encode()).digest())
    return count, total
