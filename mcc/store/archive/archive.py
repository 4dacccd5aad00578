"""The one way in to the archive's queries."""

import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta

from sqlalchemy import Connection, Engine
from sqlalchemy.exc import SQLAlchemyError

from mcc.beacon.hex_id import read_hex_id
from mcc.settings import Rules
from mcc.settings.store import StoreSettings
from mcc.store.archive import exports, messages, story
from mcc.store.archive.filters import Search
from mcc.store.archive.open_sites import Watch
from mcc.store.archive.records import (
    Direction,
    Found,
    FoundMessage,
    OpenSites,
    Story,
    WholeMessage,
)
from mcc.store.errors import StoreError, StoreUnavailableError, cause_of
from mcc.store.migrations import version_of
from mcc.store.sqlite import read_only

EXPORT_PAGE = 500
_FIRST_SCHEMA = "0005"


class Archive:
    """Read-only, for any thread. A store not yet made reads as empty. Raises `StoreError`."""

    def __init__(self, settings: StoreSettings) -> None:
        self._path = None if settings.url else settings.path
        self._watch = Watch()
        self._is_made = False
        self._engine: Engine
        if self._path:
            self.name, self._engine = str(self._path), read_only(self._path)
        else:
            from mcc.store.postgres import Database

            database = Database(settings)
            self.name = database.name
            self._engine = database.engine(
                lambda: database.connect("archive"),
                pool_size=2,
                pool_pre_ping=True,
                isolation_level="AUTOCOMMIT",
            )
            weakref.finalize(self, self._engine.dispose)

    def open_sites(self, now: datetime, reset_hours: float, limit: int = 200) -> OpenSites:
        with self.connected() as connection:
            if connection is None:
                return OpenSites(0, ())
            return self._watch.open_sites(connection, now, reset_hours, limit)

    def story(
        self, hex_id: str, reference: int | None = None, *, reset_hours: float | None = None
    ) -> Story | None:
        """Of the latest activation, unless `reference` names another.

        A site counts as closed after `reset_hours` of silence, by default the standard's.
        """
        try:
            hex_id = read_hex_id(hex_id)
        except ValueError:
            return None
        open_since = datetime.now(UTC) - timedelta(hours=reset_hours or Rules().reset_hours)
        with self.connected() as connection:
            return story.tell(connection, hex_id, reference, open_since) if connection else None

    def search(self, search: Search) -> Found:
        """Newest first."""
        with self.connected() as connection:
            return messages.find(connection, search) if connection else Found((), None)

    def message(self, direction: Direction, message_id: int) -> WholeMessage | None:
        with self.connected() as connection:
            return messages.whole(connection, direction, message_id) if connection else None

    def export_csv(self, search: Search) -> Iterator[str]:
        """All that matches, whatever the `limit`."""
        return exports.as_csv(self._pages(search))

    def export_geojson(self, search: Search) -> Iterator[str]:
        """All that matches, whatever the `limit`."""
        return exports.as_geojson(self._pages(search))

    def _pages(self, search: Search) -> Iterator[tuple[FoundMessage, ...]]:
        """No connection is held between two, so a slow reader holds nothing up."""
        cursor = search.cursor
        while True:
            page = self.search(search.model_copy(update={"limit": EXPORT_PAGE, "cursor": cursor}))
            yield page.messages
            if (cursor := page.next) is None:
                return

    @contextmanager
    def connected(self) -> Iterator[Connection | None]:
        """For other queries within `mcc.store`. None if there is no store yet."""
        try:
            if self._path and not self._path.exists():
                yield None
                return
            with self._engine.connect() as connection:
                if not self._is_made and (version := version_of(connection)):
                    if version < _FIRST_SCHEMA:
                        raise StoreError(f"store {self.name}: run the daemon once, to migrate it")
                    self._is_made = True
                yield connection if self._is_made else None
        except (OSError, SQLAlchemyError, StoreUnavailableError) as error:
            raise StoreError(f"store {self.name}: {cause_of(error)}") from error
