"""A way into the store beside the daemon's own, for the tables that no alert depends on."""

import time
import weakref
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from sqlalchemy import URL, Connection, Insert, NullPool, Table, create_engine
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import SQLAlchemyError

from mcc.settings.store import StoreSettings
from mcc.store.errors import StoreError, StoreUnavailableError, cause_of
from mcc.store.migrations import HEAD, version_of
from mcc.store.opening import open_store

PATIENCE_SECONDS = 5


class Access:
    """Any thread may use it, in any process. Raises `StoreError`."""

    def __init__(self, settings: StoreSettings) -> None:
        self._settings = settings
        if settings.url:
            from mcc.store.postgres import Database

            database = Database(settings)
            self._name = database.name
            self._engine = database.engine(
                lambda: database.connect("console"), pool_size=2, pool_pre_ping=True
            )
            weakref.finalize(self, self._engine.dispose)
        else:
            self._name, file = str(settings.path), settings.path.resolve().as_uri()
            self._engine = create_engine(
                URL.create("sqlite", database=file, query={"mode": "rw", "uri": "true"}),
                connect_args={"timeout": PATIENCE_SECONDS},
                hide_parameters=True,
                poolclass=NullPool,
            )

    def prepare(self) -> None:
        """Makes or migrates the store, or waits for a starting daemon to do so."""
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not self._is_current():
            try:
                with open_store(self._settings):
                    return
            except StoreError:
                if time.monotonic() > deadline:
                    raise
                time.sleep(0.2)

    @contextmanager
    def transaction(self) -> Iterator[Connection]:
        """One that writes must be brief: on SQLite an alert's commit waits for it."""
        try:
            with self._engine.begin() as connection:
                yield connection
        except (OSError, SQLAlchemyError, StoreUnavailableError) as error:
            raise StoreError(f"store {self._name}: {cause_of(error)}") from error

    def _is_current(self) -> bool:
        with suppress(StoreError), self.transaction() as connection:
            return version_of(connection) == HEAD
        return False


def insert_if_new(connection: Connection, table: Table) -> Insert:
    dialect: Any = sqlite if connection.dialect.name == "sqlite" else postgresql
    statement: Insert = dialect.insert(table).on_conflict_do_nothing()
    return statement
