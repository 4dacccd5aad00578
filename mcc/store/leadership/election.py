"""Watches, takes and renews the lease, in a thread that no backlog of alerts can hold up."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import cast

from sqlalchemy import Connection
from sqlalchemy.exc import SQLAlchemyError

from mcc.settings.store import StoreSettings
from mcc.store.errors import StoreError, StoreUnavailableError, cause_of
from mcc.store.leadership import lease
from mcc.store.leadership.lease import Lease, Node
from mcc.store.leadership.term import Term
from mcc.store.migrations import create_if_empty, require_known, version_of
from mcc.store.postgres import Database
from mcc.store.postgres_session import Session
from mcc.store.store import Store

LOOK_SECONDS = 0.1
RETRY_SECONDS = 0.25
RENEWALS_A_LEASE = 5
CLOSE_SECONDS = 3

RETURN_SECONDS = 0.75
"""After an outage the last leader has this long to resume. It alone knows what it had delivered."""


class Election:
    """Any thread may read its public fields. `on_change` is called from any thread too."""

    def __init__(
        self, settings: StoreSettings, folder: Path, hung_seconds: float = math.inf
    ) -> None:
        """A term that is not touched for `hung_seconds` is left to run out."""
        self.database = Database(settings)
        self.node = Node.this_one(folder)
        self.on_change: Callable[[], None] = lambda: None
        self.term: Term | None = None
        """No other begins until this is passed to `finish`."""
        self.seen: Lease | None = None
        """As it was last read while standing by."""
        self.problem: str | None = None
        """Why the database cannot be used at present."""
        self.fault: Exception | None = None
        """Why this daemon can never lead."""
        self._seconds = settings.lease_seconds
        self._hung_seconds = hung_seconds
        self._engine = self.database.engine(self._connect)
        self._connection: Connection | None = None
        self._known_schema: str | None = None
        self._to_give_up: int | None = None
        self._led_last = False
        self._announce_at = self._defer_until = self._hold_back_until = 0.0
        self._closing = False
        self._woken = threading.Event()
        self._thread = threading.Thread(target=self._run, name="lease", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def finish(self, term: Term) -> None:
        """Once nothing more is done in its name. A lease that is still good is given up."""
        if term.why_over is None:
            self._to_give_up = term.epoch
        term.close()
        self.seen = self.term = None
        self._woken.set()

    def hold_back(self, *, for_good: bool = False) -> None:
        """Takes no lease until the present one has run out, and a standby has had its turn."""
        seconds = math.inf if for_good else self._seconds + 5 * LOOK_SECONDS
        self._hold_back_until = time.monotonic() + seconds

    def close(self) -> None:
        self.hold_back(for_good=True)
        self._closing = True
        self.on_change = lambda: None
        self._woken.set()
        if self._thread.is_alive():
            self._thread.join(CLOSE_SECONDS)

    def _run(self) -> None:
        try:
            while not self._closing:
                self._woken.wait(self._try_a_step())
                self._woken.clear()
            if self.term:
                self.finish(self.term)
        except Exception as error:
            self.fault = error
            self.on_change()
        with suppress(SQLAlchemyError, StoreError, StoreUnavailableError):
            if self._connection or self._to_give_up:
                self._give_up_if_asked(self._connected())
                lease.stand_down(self._connected(), self.node)
        self._disconnect()

    def _try_a_step(self) -> float:
        """Returns how long to wait for the next."""
        before = (self.term, self.problem, self.seen and self.seen.leader)
        try:
            pause = self._step(self._connected())
            self.problem = None
        except (SQLAlchemyError, StoreUnavailableError) as error:
            self.problem, self.seen = cause_of(error), None
            if self._connection:
                self.database.try_others_first()
            self._disconnect()
            pause = RETRY_SECONDS
        if before != (self.term, self.problem, self.seen and self.seen.leader):
            self.on_change()
        return pause

    def _step(self, connection: Connection) -> float:
        if term := self.term:
            self._renew(connection, term)
            return self._seconds / RENEWALS_A_LEASE
        self._give_up_if_asked(connection)
        seen = lease.read(connection)
        self._require_known(connection, seen.schema)
        if self.problem:
            self._defer_until = time.monotonic() + RETURN_SECONDS
        if self._may_take(seen) and self._take(connection, seen):
            return 0
        if time.monotonic() >= self._announce_at:
            lease.stand_by(connection, self.node, self._seconds)
            self._announce_at = time.monotonic() + self._seconds / RENEWALS_A_LEASE
        self.seen = seen
        return LOOK_SECONDS

    def _may_take(self, seen: Lease) -> bool:
        self._led_last &= seen.holder == self.node
        if time.monotonic() < self._hold_back_until:
            return False
        if seen.holder == self.node:
            return True
        if seen.holder and time.monotonic() < self._defer_until:
            return False
        # A chosen successor has the time of one lease to itself.
        is_for_another = seen.successor not in (None, self.node.id)
        return seen.seconds_left <= (-self._seconds if is_for_another else 0)

    def _take(self, connection: Connection, seen: Lease) -> bool:
        asked_at = time.monotonic()
        if not lease.take(connection, self.node, seen, self._seconds):
            return False
        term = Term(self.database, self.node, seen.epoch + 1, lambda: self.on_change())
        term.extend(asked_at, self._seconds)
        term.follows_itself, self._led_last = self._led_last, True
        term.taken_from = seen.holder if seen.holder != self.node else None
        self.problem, self.term, self._announce_at = None, term, 0
        self.on_change()
        lease.stand_down(connection, self.node)
        return True

    def _renew(self, connection: Connection, term: Term) -> None:
        asked_at = time.monotonic()
        if asked_at - term.active_at > self._hung_seconds:
            term.end(f"the event loop had not run for {self._hung_seconds:g} seconds")
        if term.why_over:
            return
        is_ours, wanted = lease.renew(connection, self.node, term.epoch, self._seconds)
        if not is_ours:
            term.end("another daemon has taken the lease")
            return
        term.extend(asked_at, self._seconds)
        if wanted and not term.handover_wanted:
            term.handover_wanted = True
            self.on_change()

    def _give_up_if_asked(self, connection: Connection) -> None:
        if self._to_give_up:
            lease.give_up(connection, self.node, self._to_give_up)
            self._to_give_up = None

    def _require_known(self, connection: Connection, schema: str) -> None:
        """For an older schema this loads the migrations too, ahead of the takeover."""
        if schema != self._known_schema:
            require_known(connection, schema)
            self._known_schema = schema

    def _connected(self) -> Connection:
        if self._connection is None:
            self._connection = connection = self._engine.connect()
            with connection.begin():
                if version_of(connection) is None:
                    # It may have to wait for another daemon, or for `mcc store move`.
                    with cast(Session, connection.connection.driver_connection).unhurried():
                        create_if_empty(connection)
            connection.execution_options(isolation_level="AUTOCOMMIT")
        return self._connection

    def _connect(self) -> Session:
        session = self.database.connect(f"lease {self.node.name}")
        session.watch(self._seconds)
        return session

    def _disconnect(self) -> None:
        connection, self._connection = self._connection, None
        if connection:
            with suppress(SQLAlchemyError):
                connection.invalidate()
                connection.close()


@contextmanager
def leading_alone(settings: StoreSettings) -> Iterator[Store]:
    """For a program that will not stand by. Raises `StoreError` unless it can lead at once."""
    election, changed = Election(settings, Path()), threading.Event()
    election.on_change = changed.set
    election.start()
    try:
        try:
            while (term := election.term) is None:
                if problem := election.fault or election.problem:
                    raise StoreError(problem)
                if leader := (seen := election.seen) and seen.leader:
                    raise StoreError(f"in use: another daemon is already running ({leader.name})")
                changed.wait()
                changed.clear()
            store = term.open_store(settings.cached_sites)
        except (StoreError, StoreUnavailableError) as error:
            raise StoreError(f"store {election.database.name}: {error}") from error
        yield store
    finally:
        election.close()
