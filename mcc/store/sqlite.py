"""All that is particular to SQLite."""

import fcntl
import os
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from sqlite3 import Connection, connect
from typing import BinaryIO

from sqlalchemy import URL, Engine, NullPool, create_engine, event

from mcc.store.errors import StoreError

_PRAGMAS = (
    "journal_mode = WAL",
    # Syncs the log at every commit. NORMAL would lose acknowledged alerts in a power cut.
    "synchronous = FULL",
    "fullfsync = ON",
    "foreign_keys = ON",
    "cache_size = -8000",
    # Fewer checkpoints: each one holds up the message that meets it.
    "wal_autocheckpoint = 4000",
)


def _configure(connection: Connection, _record: object) -> None:
    for pragma in _PRAGMAS:
        connection.execute(f"PRAGMA {pragma}")


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keeps other daemons out. The kernel frees the lock however this process ends."""
    path.resolve().parent.mkdir(parents=True, exist_ok=True)
    with _lock_file(path).open("a+b", buffering=0) as lock:
        # `has_writer` holds the lock for an instant, which must not stop a daemon from starting.
        for _ in range(25):
            if _locked(lock, fcntl.LOCK_EX):
                break
            time.sleep(0.02)
        else:
            holder = os.pread(lock.fileno(), 20, 0).decode(errors="replace") or "unknown"
            raise StoreError(f"in use: another daemon is already running (pid {holder})")
        with suppress(OSError):
            lock.truncate(0)
            lock.write(str(os.getpid()).encode())
        yield


@contextmanager
def sole_writer(path: Path) -> Iterator[Engine]:
    with locked(path):
        engine = create_engine(
            URL.create("sqlite", database=str(path.resolve())),
            connect_args={"timeout": 1},
            paramstyle="named",
            hide_parameters=True,
        )
        event.listen(engine, "connect", _configure)
        try:
            yield engine
        finally:
            engine.dispose()


def has_writer(path: Path) -> bool:
    try:
        with _lock_file(path).open("rb") as lock:
            return not _locked(lock, fcntl.LOCK_SH)
    except FileNotFoundError:
        return False


def read_only(path: Path) -> Engine:
    url = URL.create(
        "sqlite", database=path.resolve().as_uri(), query={"mode": "ro", "uri": "true"}
    )
    return create_engine(url, paramstyle="named", hide_parameters=True, poolclass=NullPool)


def read_only_uri(path: Path) -> str:
    return f"{path.resolve().as_uri()}?mode=ro"


def fold_in_log(path: Path) -> None:
    """Leaves the whole store in its one file. Only for the holder of the lock."""
    with closing(connect(path)) as connection:
        if connection.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]:
            raise StoreError(f"{path}: another program is using it")


def files_of(path: Path) -> tuple[Path, ...]:
    """The database, its log, the log's index and the daemon's lock."""
    path = path.resolve()
    return tuple(path.with_name(path.name + ending) for ending in ("", "-wal", "-shm", ".lock"))


def _lock_file(path: Path) -> Path:
    return files_of(path)[-1]


def _locked(file: BinaryIO, how: int) -> bool:
    try:
        fcntl.flock(file, how | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True
