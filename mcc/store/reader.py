"""Looks into a store from another process, whether or not its daemon is running."""

import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypeVar, cast

from sqlalchemy import Connection, Engine, func, inspect, select
from sqlalchemy.exc import DBAPIError

from mcc.core.outcome import Alarm, Outcome
from mcc.core.state import Shelf
from mcc.settings.store import StoreSettings
from mcc.store.decisions import decided_on
from mcc.store.errors import StoreError, StoreUnavailableError, cause_of
from mcc.store.queues import Backlog, backlogs
from mcc.store.schema import alarms, inbox
from mcc.store.shelves import Shelves
from mcc.store.sqlite import has_writer, read_only

if TYPE_CHECKING:
    from mcc.store.leadership.lease import Node

T = TypeVar("T")


class StoreReader:
    """A `State` too. A store that is not made yet reads as empty. Raises `StoreError`."""

    def __init__(self, settings: StoreSettings) -> None:
        self._path = None if settings.url else settings.path
        self._engine: Engine
        if self._path:
            self.name, self._engine = str(self._path), read_only(self._path)
        else:
            from mcc.store.postgres import Database

            database = Database(settings)
            self.name = database.name
            self._engine = database.engine(
                lambda: database.connect("reader"), pool_size=1, pool_pre_ping=True
            )
            weakref.finalize(self, self._engine.dispose)

    def daemon_is_running(self) -> bool:
        return has_writer(self._path) if self._path else self.leader() is not None

    def leader(self) -> "Node | None":
        """Of the daemons that share a PostgreSQL store."""
        if self._path:
            return None

        from mcc.store.leadership import lease

        with self.connected() as connection:
            return lease.read(connection).leader if connection else None

    def get(self, shelf: Shelf[T], key: str) -> T | None:
        with self.connected() as connection:
            if connection is None:
                return None
            return cast("T | None", Shelves(connection, 1).read((shelf, key)))

    def last_inbox_id(self) -> int:
        with self.connected() as connection:
            return (connection and connection.scalar(select(func.max(inbox.c.id)))) or 0

    def backlogs(self) -> list[Backlog]:
        with self.connected() as connection:
            return backlogs(connection) if connection else []

    def command_outcome(self, origin: str, after: int) -> Outcome | None:
        """Less its changes. Only the inbox beyond the ID `after` is searched."""
        query = select(inbox.c.id, inbox.c.refusal).where(
            inbox.c.id > after, inbox.c.kind == "command", inbox.c.origin == origin
        )
        with self.connected() as connection:
            if connection is None or (row := connection.execute(query).first()) is None:
                return None
            return _outcome(connection, row.id, row.refusal)

    @contextmanager
    def connected(self) -> Iterator[Connection | None]:
        try:
            if self._path and not self._path.exists():
                yield None
                return
            with self._engine.connect() as connection:
                yield connection if inspect(connection).has_table(inbox.name) else None
        except (OSError, DBAPIError, StoreUnavailableError) as error:
            raise StoreError(f"store {self.name}: {cause_of(error)}") from error


def _outcome(connection: Connection, inbox_id: int, refusal: str | None) -> Outcome:
    raised = connection.execute(select(alarms).where(alarms.c.inbox_id == inbox_id))
    return Outcome(
        tuple(each.as_decision() for each in decided_on(connection, [inbox_id])[inbox_id]),
        {},
        refusal=refusal,
        alarms=tuple(Alarm(row.kind, row.text) for row in raised),
    )
