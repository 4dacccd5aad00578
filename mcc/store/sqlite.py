"""All that is particular to SQLite."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from sqlite3 import Connection

from sqlalchemy import URL, Engine, create_engine, event

from mcc.store.errors import StoreError

_PRAGMAS = (
    "journal_mode = WAL",
    # Syncs the log at every commit. NORMAL would lose acknowledged alerts in a power cut.
    "synchronous = FULL",
    "fullfsync = ON",
    "foreign_keys = ON",
    "cache_size = -16000",
    # Fewer checkpoints: each one holds up the message that meets it.
    "wal_autocheckpoint = 4000",
)


def _configure(connection: Connection, _record: object) -> None:
    for pragma in _PRAGMAS:
        connection.execute(f"PRAGMA {pragma}")


@contextmanager
def sole_writer(path: Path) -> Iterator[Engine]:
    """Keeps other daemons out. The kernel frees the lock however this process ends."""
    path = path.resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.with_name(f"{path.name}.lock").open("a+b", buffering=0) as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            holder = os.pread(lock.fileno(), 20, 0).decode(errors="replace") or "unknown"
            raise StoreError(f"in use: another daemon is already running (pid {holder})") from None
        with suppress(OSError):
            lock.truncate(0)
            lock.write(str(os.getpid()).encode())
        engine = create_engine(
            URL.create("sqlite", database=str(path)),
            connect_args={"timeout": 1},
            paramstyle="named",
            hide_parameters=True,
        )
        event.listen(engine, "connect", _configure)
        try:
            yield engine
        finally:
            engine.dispose()
