"""The baseline: a relay that reads no alert, and is as durable as a simple program can be."""

import os
import sqlite3
from contextlib import closing
from pathlib import Path
from time import perf_counter, process_time

from bench.readings import Reading, require_all
from bench.run import Run
from bench.spool import write_files

NAME = "bare relay"


def rate(run: Run) -> Reading:
    """Measured once a round, for the figures that follow one another."""
    return run.shared(_rate_in, run.round)


def _rate_in(run: Run, _round: int) -> Reading:
    with run.scratch() as folder:
        count = len(write_files(folder / "in", run.messages(run.sizes.count)))
        return _relay(folder, count)


def _relay(folder: Path, count: int) -> Reading:
    """For each file: one synchronous SQLite commit, one synced write and a rename."""
    incoming, outgoing = folder / "in", folder / "out"
    outgoing.mkdir()
    os.sync()  # Or the first sync that is timed would pay for the writing of the inputs.
    with closing(sqlite3.connect(folder / "relay.db")) as database:
        database.execute("PRAGMA journal_mode = WAL")
        database.execute("PRAGMA synchronous = FULL")
        database.execute("CREATE TABLE inbox (id INTEGER PRIMARY KEY, data BLOB)")
        start, used = perf_counter(), process_time()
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
        seconds, used = perf_counter() - start, process_time() - used
    outputs = len(list(outgoing.glob("*.TXT")))
    require_all("files relayed", outputs, count)
    return Reading(count / seconds, count, outputs, used * 1000 / count)
