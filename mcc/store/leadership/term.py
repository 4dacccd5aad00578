"""One daemon's time as the leader, under one epoch."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from sqlalchemy import Connection
from sqlalchemy.exc import DBAPIError

from mcc.store.errors import NotLeadingError, StoreUnavailableError, cause_of
from mcc.store.leadership import lease
from mcc.store.leadership.lease import Node
from mcc.store.migrations import migrate
from mcc.store.postgres import SILENCE_SECONDS, Database
from mcc.store.postgres_session import Session
from mcc.store.store import Store

_TRUSTED_SHARE = 0.9
"""Of a lease. The rest is a margin, so that a leader stops before a standby may start."""


class Term:
    """It has one writing connection, and ends with it. So the event loop never waits to connect,
    and a commit of unknown fate is settled by the next takeover, be that by the same daemon."""

    def __init__(
        self, database: Database, node: Node, epoch: int, on_change: Callable[[], None]
    ) -> None:
        self._database = database
        self._node = node
        self._on_change = on_change
        self._held_until = 0.0
        self._ended: str | None = None
        self._session: Session | None = None
        self._connection: Connection | None = None
        self.epoch = epoch
        self.active_at = time.monotonic()
        """When the daemon last showed that it does not hang."""
        self.handover_wanted = False
        self.follows_itself = False
        """No other daemon has led since this one last did."""
        self.taken_from: Node | None = None
        """The leader that let its lease run out."""

    @property
    def why_over(self) -> str | None:
        """Any thread may ask. Once it is over it stays so."""
        if self._session and self._session.failure:
            self.end(self._session.failure)
        elif time.monotonic() >= self._held_until:
            self.end("the lease was not renewed in time")
        return self._ended

    def extend(self, asked_at: float, seconds: float) -> None:
        """Counted from before the database was asked, so it runs out here first."""
        self._held_until = asked_at + _TRUSTED_SHARE * seconds

    def end(self, reason: str) -> None:
        if self._ended is None:
            self._ended = reason
            self._on_change()

    def touch(self) -> None:
        self.active_at = time.monotonic()

    def check(self, connection: Connection, *, writing: bool) -> None:
        fence = lease.WRITE_FENCE if writing else lease.READ_FENCE
        if not fence.fetch(connection, {"epoch": self.epoch, "holder": self._node.id}):
            self.end("another daemon has taken the lease")
            raise NotLeadingError(self._ended)

    def open_store(self, cached_sites: int) -> Store:
        """Connects and migrates, which may take long. Raises `StoreError` on a newer schema, and
        otherwise `StoreUnavailableError`."""
        with self._ending_on_failure():
            self._connection = connection = self._database.engine(self._connect).connect()
            assert self._session
            with self._session.unhurried(), connection.begin():
                self.check(connection, writing=True)
                migrate(connection)
        return Store(connection, cached_sites, fence=self)

    def close(self) -> None:
        self.end("it was given up")
        if self._connection and not self._connection.closed:
            self._connection.invalidate()  # Closes it with no word to a server that may hang.
            self._connection.close()

    def _connect(self) -> Session:
        if self._session:
            self.end("the connection to the database was lost")
            raise NotLeadingError(self._ended)
        session = self._database.connect(lease.writer_label(self._node, self.epoch))
        session.watch(SILENCE_SECONDS, self._why_give_up)
        self._session = session
        return session

    def _why_give_up(self) -> str | None:
        self.touch()  # A long batch keeps the event loop from its heartbeat, and is no hang.
        return self.why_over

    @contextmanager
    def _ending_on_failure(self) -> Iterator[None]:
        try:
            yield
        except (DBAPIError, StoreUnavailableError) as error:
            self.end(cause_of(error))
            raise StoreUnavailableError(cause_of(error)) from error
