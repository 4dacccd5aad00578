"""Blocking work leaves the event loop for a thread, and the server's arrivals come back to it."""

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import CancelledError, Future
from typing import TypeVar

import structlog

from mcc.links.link import Arrival, Intake
from mcc.settings.links import FtpServerSettings

log = structlog.get_logger()

Result = TypeVar("Result")


def in_thread(work: Callable[[], Result]) -> Future[Result]:
    """Unlike a pool's, this thread is not waited for at exit: a hung peer delays no stop."""
    future: Future[Result] = Future()
    future.set_running_or_notify_cancel()

    def run() -> None:
        try:
            future.set_result(work())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=run, name="ftp", daemon=True).start()
    return future


class Handover:
    def __init__(self, link: str, settings: FtpServerSettings, intake: Intake) -> None:
        self._link = link
        self._settings = settings
        self._intake = intake
        self._loop = asyncio.get_running_loop()
        self._pending: set[Future[None]] = set()
        self._lock = threading.Lock()
        self._closed = False

    def commit(self, arrival: Arrival) -> bool:
        """True once it is on disk. After False it may yet get there, and a repeat does no harm."""
        problem = "the store is not taking messages"
        if future := self.offer(arrival):
            try:
                future.result(self._settings.commit_seconds)
            except (TimeoutError, CancelledError):
                pass
            except Exception as error:
                problem = repr(error)
            else:
                return True
        log.warning("ftp_not_stored", link=self._link, origin=arrival.origin, problem=problem)
        return False

    def offer(self, arrival: Arrival) -> Future[None] | None:
        """Does not wait. While the store is away, only so many are held in memory."""
        with self._lock:
            self._pending = {future for future in self._pending if not future.done()}
            if self._closed or len(self._pending) > self._settings.max_connections:
                return None
            future = asyncio.run_coroutine_threadsafe(self._intake.accept([arrival]), self._loop)
            self._pending.add(future)
            return future

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for future in self._pending:
                future.cancel()
