"""A large archive, made in bulk from rows that the core and the store really wrote."""

import hashlib
import sqlite3
from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path

from bench.workload import MCC
from mcc.core import Core
from mcc.settings import Settings
from mcc.settings.daemon import StoreSettings
from mcc.simulator.feed import feed
from mcc.store import Entry, open_store

ARCHIVE_DAYS = 80
"""Less than the daemon keeps, so that it prunes nothing while it is measured."""


def build(path: Path, messages: int, open_sites: int, seed: int) -> int:
    """Returns how many messages it holds, in and out. The newest are the real ones."""
    now = datetime.now(UTC)
    core = Core(Settings(mcc=MCC))
    with open_store(StoreSettings(path=path)) as store, store.batch() as batch:
        for message in feed(MCC, seed=seed, count=open_sites, start=now, distinct=True):
            raw, time = message.text.encode(), datetime.now(UTC)
            digest = hashlib.sha256(raw).digest()[:16]
            entry = Entry("spool", message.name, time, raw, 0, message.text, digest)
            batch.add(entry, time, core.process(message.text, time, batch))
        batch.mark_delivered(range(1, batch.last_outbox_id + 1), "spool", datetime.now(UTC))
    inputs, outputs = batch.last_inbox_id, batch.last_outbox_id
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
