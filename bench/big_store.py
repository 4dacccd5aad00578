"""A large archive, made in bulk from rows that the core and the store really wrote."""

import os
import sqlite3
from collections.abc import Iterable
from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path

from bench import stores
from bench.run import Run
from mcc.simulator.feed import FeedMessage

ARCHIVE_DAYS = 80
"""Less than the daemon keeps, so that it prunes nothing while it is measured."""

OPEN_SITES = 1000


class Archive:
    """It is too large to copy for each round, so each daemon leaves its few messages in it."""

    def __init__(self, run: Run, messages: int) -> None:
        self._run = run
        self._heard = min(OPEN_SITES, run.sizes.sites)
        self._path = run.new_folder() / "mcc.db"
        build(self._path, messages, run.messages(self._heard))

    def unheard(self, count: int) -> list[FeedMessage]:
        """Of beacons that it does not hold. Each call gives others."""
        self._heard += count
        return self._run.messages(count, after=self._heard - count)

    def uncached(self) -> Path:
        """Its path, once the operating system has been asked to forget its pages."""
        with self._path.open("rb") as file:
            os.fsync(file.fileno())
            if hasattr(os, "posix_fadvise"):
                os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
        return self._path


def build(path: Path, messages: int, real: Iterable[FeedMessage]) -> int:
    """Returns how many messages it holds, in and out. The newest are the real ones."""
    now = datetime.now(UTC)
    inputs, outputs = stores.fill(path, stores.heard_now(real))
    rounds = -(-messages // (inputs + outputs))
    with closing(sqlite3.connect(path)) as database:
        for pragma in ("journal_mode = OFF", "synchronous = OFF", "cache_size = -200000"):
            database.execute(f"PRAGMA {pragma}")
        tables = ("inbox", "decisions", "outbox", "catalogue", "sites")
        for table in tables:
            database.execute(f"CREATE TEMP TABLE real_{table} AS SELECT * FROM {table}")
            database.execute(f"DELETE FROM {table}")
        for index in range(rounds):
            values = _values(index, inputs, outputs)
            if later := rounds - 1 - index:
                values |= _disguise(index, now - timedelta(days=1 + ARCHIVE_DAYS * later / rounds))
            for table in tables:
                own = values | {"id": f"id + {index * (outputs if table == 'outbox' else inputs)}"}
                names = [row[1] for row in database.execute(f"PRAGMA table_info({table})")]
                columns = ", ".join(own.get(name, name) for name in names)
                database.execute(f"INSERT INTO {table} SELECT {columns} FROM real_{table}")
        database.commit()
    return rounds * (inputs + outputs)


def _values(index: int, inputs: int, outputs: int) -> dict[str, str]:
    moved = {name: f"{name} + {index * inputs}" for name in ("inbox_id", "raw_id", "left_after")}
    return moved | {"outbox_id": f"iif(outbox_id, outbox_id + {index * outputs}, 0)"}


def _disguise(index: int, time: datetime) -> dict[str, str]:
    """Other beacons, long ago. Their IDs are changed in the columns, and not within the text."""
    times = ("time", "received_at", "processed_at", "delivered_at", "changed_at")
    return {
        **dict.fromkeys(times, f"'{time:%Y-%m-%d %H:%M:%S.%f}'"),
        **{name: f"'{index:03X}' || substr({name}, 4)" for name in ("hex_id", "beacon")},
        "key": f"'{index:03X}' || printf('%012X', rowid)",
        "site": f"site + {(index + 1) * 10**6}",
        "digest": "randomblob(16)",
    }
