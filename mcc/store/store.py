"""The one writing connection, and the commit."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from typing import Any, Protocol, TypeVar

from sqlalchemy import Connection, func, select
from sqlalchemy.exc import SQLAlchemyError

from mcc.core.state import Shelf
from mcc.store import queues
from mcc.store.batch import Batch
from mcc.store.errors import OUTAGES, NotLeadingError, StoreUnavailableError, cause_of
from mcc.store.pruning import PRUNERS, Step
from mcc.store.queues import Queued, Waiting
from mcc.store.schema import inbox, outbox
from mcc.store.shelves import Shelves

T = TypeVar("T")


class Fence(Protocol):
    """Keeps a daemon that has lost the lead away from a store that it shares."""

    @property
    def why_over(self) -> str | None: ...

    def check(self, connection: Connection, *, writing: bool) -> None:
        """First in each transaction. Raises `NotLeadingError`."""


class Store:
    """Its methods block, and raise `StoreUnavailableError` for what is worth trying again."""

    def __init__(
        self, connection: Connection, cached_sites: int, fence: Fence | None = None
    ) -> None:
        self._fence = fence
        self._connection = connection
        self._shelves = Shelves(connection, cached_sites)
        self._last_ids: tuple[int, int] | None = None

    @property
    def is_ours(self) -> bool:
        """False for good once another daemon may have taken over. It does not block."""
        return self._fence is None or self._fence.why_over is None

    @contextmanager
    def batch(self) -> Iterator[Batch]:
        """Commits what the block adds, or none of it if the block or the commit raises."""
        with self._transaction(writing=True):
            batch = Batch(self._connection, self._shelves, self._last_ids or self._read_last_ids())
            yield batch
            batch.write()
        # The commit has just returned, and it is the only point at which a message takes effect.
        #
        # A crash before it leaves no trace: no inbox row, no site changed, no number used. The
        # link has acknowledged nothing, so the message comes again and is decided afresh.
        #
        # A crash after it leaves everything. If the link had not yet acknowledged, the message
        # comes again, its digest is found and it has no effect. What it sent is in the outbox
        # with its number and text, and is delivered until a later commit marks it so.
        #
        # Delivery reads only committed rows, so nothing leaves under a number that a rollback
        # could give out again. Memory is brought up to date last, and so is never ahead.
        self._last_ids = (batch.last_inbox_id, batch.last_outbox_id)
        for slot, change in batch.changes.items():
            self._shelves.remember(slot, change.value)

    def get(self, shelf: Shelf[T], key: str) -> T | None:
        """As a `State`, the store shows what has been committed."""
        with self.batch() as batch:
            return batch.get(shelf, key)

    def waiting_destinations(self) -> list[str]:
        with self._transaction():
            return queues.destinations(self._connection)

    def waiting(self, destination: str, count: int) -> list[Waiting]:
        """The head of a destination's queue."""
        with self._transaction():
            return queues.head(self._connection, destination, count)

    def urgent_since(self, destination: str, after: int, count: int) -> list[Queued]:
        with self._transaction():
            return queues.urgent_since(self._connection, destination, after, count)

    def last_processed_at(self) -> datetime | None:
        with self._transaction():
            latest = select(inbox.c.processed_at).order_by(inbox.c.id.desc()).limit(1)
            when: datetime | None = self._connection.scalar(latest)
        return when

    def prune(self, table: str, before: datetime, resume_at: Any = None) -> Step:
        """One short step through one of the tables in `PRUNERS`."""
        with self._transaction(writing=True):
            step = PRUNERS[table](self._connection, before, resume_at)
        for slot in step.slots:
            self._shelves.drop(slot)
        return step

    @contextmanager
    def _transaction(self, *, writing: bool = False) -> Iterator[None]:
        fence = self._fence
        if fence and (reason := fence.why_over):
            raise NotLeadingError(reason)
        try:
            with self._connection.begin():
                if fence:
                    fence.check(self._connection, writing=writing)
                yield
        except BaseException as error:
            # A commit that reports failure may yet have happened. Only the database knows.
            self._shelves.forget()
            self._last_ids = None
            if fence is None:
                with suppress(SQLAlchemyError):
                    self._connection.invalidate()
            elif isinstance(error, Exception) and (reason := fence.why_over):
                raise NotLeadingError(reason) from error
            if isinstance(error, OUTAGES):
                raise StoreUnavailableError(cause_of(error)) from error
            raise

    def _read_last_ids(self) -> tuple[int, int]:
        return (
            self._connection.scalar(select(func.max(inbox.c.id))) or 0,
            self._connection.scalar(select(func.max(outbox.c.id))) or 0,
        )
