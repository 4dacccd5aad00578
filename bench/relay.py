"""The baseline: a relay that reads no alert, and is as durable as a simple program can be."""

import os
import sqlite3
from contextlib import closing
from pathlib import Path
from time import perf_counter

from bench.workload import Measurement, Workload, require_all


def measure(workload: Workload, folder: Path) -> Measurement:
    """For each file: one synchronous SQLite commit, one synced write and a rename."""
    incoming, outgoing = folder / "in", folder / "out"
    outgoing.mkdir()
    workload.write_to(incoming)
    with closing(sqlite3.connect(folder / "relay.db")) as database:
        database.execute("PRAGMA journal_mode = WAL")
        database.execute("PRAGMA synchronous = FULL")
        database.execute("CREATE TABLE inbox (id INTEGER PRIMARY KEY, data BLOB)")
        start = perf_counter()
        for file in sorted(incoming.iterdir()):
            data = file.read_bytes()
            database.execute("INSERT INTO inbox (data) VALUES (?)", (data,))
            database.commit()
            partial = outgoing / f"{file.stem}.TMP"
            with partial.open("wb") as output:
                output.write(data)
                output.flush()
                os.fsync(output.fileno())
            partial.rename(outgoing / file.name)
            file.unlink()
        seconds = perf_counter() - start
    outputs = len(list(outgoing.glob("*.TXT")))
    require_all("files relayed", outputs, len(workload.messages))
    return Measurement(len(workload.messages), outputs, seconds)
