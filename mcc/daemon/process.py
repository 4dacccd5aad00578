"""The daemon as a process: its store, log, signals and limits."""

import asyncio
import gc
import resource
import signal
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager, suppress
from typing import TYPE_CHECKING

import structlog
import uvloop

from mcc.daemon.configuration import Configuration
from mcc.daemon.health.log_output import logging_to_stderr
from mcc.daemon.health.status import HUNG_SECONDS
from mcc.daemon.start_and_stop import Daemon
from mcc.store import Store, StoreError, StoreUnavailableError, open_store

if TYPE_CHECKING:
    from mcc.store.leadership.election import Election

log = structlog.get_logger()


@contextmanager
def open_daemon(configuration: Configuration) -> Iterator[Daemon]:
    """Raises `StoreError` if it cannot start."""
    settings = configuration.settings
    _allow_more_open_files()
    with _store_or_election(configuration) as store, logging_to_stderr(settings.log):
        try:
            daemon = Daemon(configuration, store)
        except StoreUnavailableError as error:
            raise StoreError(f"store {settings.store.path}: {error}") from error
        yield daemon
        log.info("stopped")


def _store_or_election(configuration: Configuration) -> "AbstractContextManager[Store | Election]":
    settings = configuration.settings.store
    if settings.url is None:
        return open_store(settings)

    from mcc.store.leadership.election import Election

    return closing(Election(settings, configuration.folder, HUNG_SECONDS))


def run_until_signalled(daemon: Daemon) -> bool:
    """Until SIGTERM or SIGINT. False after a fault. Raises `StoreError`."""
    return uvloop.run(_serve(daemon))


async def _serve(daemon: Daemon) -> bool:
    loop = asyncio.get_running_loop()
    for number in (signal.SIGTERM, signal.SIGINT):
        loop.add_signal_handler(number, daemon.stop)
    # Not through the loop, which on closing would make SIGHUP deadly again.
    signal.signal(signal.SIGHUP, lambda *_: loop.call_soon_threadsafe(daemon.reload))
    signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGHUP})
    # What was loaded at start stays. Searching it for garbage would pause an alert each time.
    gc.freeze()
    gc.set_threshold(20_000)
    try:
        return await daemon.run()
    finally:
        signal.signal(signal.SIGHUP, signal.SIG_IGN)


def _allow_more_open_files() -> None:
    """Each destination of a spool holds a group of files open while they are synced."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = 10_000 if hard == resource.RLIM_INFINITY else min(10_000, hard)
    if 0 <= soft < wanted:
        with suppress(OSError, ValueError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
