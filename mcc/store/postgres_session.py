"""A PostgreSQL connection that never waits for ever, and whose commits mean what they say."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NoReturn, TypeVar

import psycopg
from psycopg.abc import PQGen
from psycopg.errors import Diagnostic
from psycopg.pq import TransactionStatus

T = TypeVar("T")

_FAULTS_OF_A_ROW = ("22", "23", "54", "25P02")
"""The SQLSTATEs of a bad value, a broken constraint, an exceeded limit, and what follows them."""


class Session(psycopg.Connection[Any]):
    """It raises `OperationalError` if and only if the rows that it was given are not to blame."""

    _silence_seconds = math.inf
    _why_give_up: Callable[[], str | None] | None = None
    _unreplicated = False
    failure: str | None = None
    """Why it can no longer be used."""

    def watch(self, seconds: float, why_give_up: Callable[[], str | None] | None = None) -> None:
        """It closes after so long a silence, or once `why_give_up` has an answer."""
        self._silence_seconds, self._why_give_up = seconds, why_give_up

    @contextmanager
    def unhurried(self) -> Iterator[None]:
        """For work on whole tables, away from the event loop."""
        seconds, self._silence_seconds = self._silence_seconds, math.inf
        try:
            yield
        finally:
            self._silence_seconds = seconds

    def commit(self) -> None:
        if self.pgconn.transaction_status == TransactionStatus.INERROR:
            self.rollback()  # COMMIT would do the same, and report success.
            raise psycopg.DataError("a statement of this transaction had failed")
        super().commit()

    def wait(self, gen: PQGen[T], *arguments: Any, **named: Any) -> T:
        """Every exchange with the server passes through here."""
        self._check(silent_since=time.monotonic())
        self.add_notice_handler(self._heard)
        try:
            result = super().wait(self._watched(gen), *arguments, **named)
        except psycopg.Error as error:
            if self.closed:
                self._give_up(str(error))
            if error.sqlstate is None:
                raise
            text = error.diag.message_primary or error.sqlstate  # Its detail may quote a row.
            if error.sqlstate.startswith(_FAULTS_OF_A_ROW):
                raise psycopg.DataError(text) from error
            raise psycopg.OperationalError(text) from error
        finally:
            self.remove_notice_handler(self._heard)
        if self._unreplicated:
            self._give_up("a commit has not reached the synchronous standby")
        return result

    def _heard(self, notice: Diagnostic) -> None:
        # If its wait for the standby is cancelled, the server only warns, and reports success.
        self._unreplicated |= notice.source_function == "SyncRepWaitForLSN"

    def _watched(self, exchange: PQGen[T]) -> PQGen[T]:
        heard_at = time.monotonic()
        try:
            wanted = next(exchange)
            while True:
                # Ten times a second the driver reports that nothing is ready.
                if ready := (yield wanted):
                    heard_at = time.monotonic()
                else:
                    self._check(heard_at)
                wanted = exchange.send(ready)
        except StopIteration as end:
            result: T = end.value
            return result

    def _check(self, silent_since: float) -> None:
        if reason := self.failure or (self._why_give_up and self._why_give_up()):
            self._give_up(reason)
        if time.monotonic() - silent_since > self._silence_seconds:
            self._give_up(f"the database has not answered for {self._silence_seconds:g} seconds")

    def _give_up(self, reason: str) -> NoReturn:
        self.failure = self.failure or " ".join(reason.split())
        self.pgconn.finish()
        raise psycopg.OperationalError(self.failure)
