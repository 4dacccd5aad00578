"""The alert summary of a large archive beside a live daemon, and what it costs the alerts."""

import json
import os
import sqlite3
import subprocess
import sys
import threading
import time
from contextlib import closing, suppress
from dataclasses import asdict, dataclass

from bench import big_store, usage
from bench.extras.console import Timing, time_alerts
from bench.readings import LostWorkError
from bench.run import MCC, Run
from mcc.drills.alert_traffic import Traffic
from mcc.drills.local_daemon import MCC_COMMAND
from mcc.drills.stage import open_stage

NAME = "report"
SIZES = {"sites": 5000}
START_SECONDS = 120
LIMIT_MB = 500
POLL_SECONDS = 0.1


@dataclass(frozen=True, slots=True)
class Result:
    messages: int
    rows: int
    seconds: float
    processor_seconds: float
    peak_mb: int
    progress_lines: int
    alone: Timing
    beside: Timing
    outlasted_alerts: bool
    """Whether the report still ran when the last alert beside it had arrived."""


class _Watch(threading.Thread):
    """Follows a process to its end. Linux's `ru_maxrss` would count its parent's memory too."""

    def __init__(self, process: subprocess.Popen[bytes]) -> None:
        super().__init__(daemon=True)
        self._process = process
        self.peak_mb, self.seconds, self.processor_seconds = 0.0, 0.0, 0.0

    def run(self) -> None:
        start, pid = time.monotonic(), self._process.pid
        while self._process.poll() is None:
            with suppress(OSError):
                self.peak_mb = max(self.peak_mb, usage.peak_mb(pid))
                self.processor_seconds = usage.processor_seconds(pid) or self.processor_seconds
            time.sleep(POLL_SECONDS)
        self.seconds = time.monotonic() - start


def show(run: Run, as_json: bool) -> None:
    result = measure(run)
    if as_json:
        print(json.dumps({"figure": NAME, **asdict(result)}))
    else:
        print(f"{result.messages} messages gave {result.rows} rows")
        print(f"{result.seconds} s, of which {result.processor_seconds} s on a processor")
        print(f"{result.peak_mb} MB at most, {result.progress_lines} lines of progress")
        for each in (result.alone, result.beside):
            print(f"{each.what:34}{each.count:>9}{each.median_ms:>10} ms, p99 {each.worst_ms} ms")
        if not result.outlasted_alerts:
            print("The report ended before the alerts beside it did.")
    if result.peak_mb >= LIMIT_MB:
        sys.exit(f"bench: the report took {LIMIT_MB} MB or more")


def measure(run: Run) -> Result:
    usage.require_linux()
    samples = run.sizes.samples
    with open_stage(within=run.folder) as stage:
        store, table, log = (stage.folder / name for name in ("large.db", "out.csv", "out.log"))
        held = big_store.build(store, run.sizes.archive, run.messages(run.sizes.sites))
        with closing(sqlite3.connect(store)) as database:
            query = "SELECT count(*) FROM outbox WHERE sit NOT IN (925, 926, 985)"
            (outputs,) = database.execute(query).fetchone()
        os.sync()
        daemon = stage.daemon(MCC, f"store.path = {json.dumps(str(store))}")
        stage.wait_for(
            "the daemon",
            lambda: any(each["event"] == "ready" for each in daemon.all_events()),
            START_SECONDS,
        )
        stage.receive_files(daemon.out_folder)
        traffic = Traffic(MCC, run.seed + 1)
        alone = time_alerts("alerts, alone", stage, daemon, traffic, samples)

        command = [*MCC_COMMAND, "report", "alert-summary", str(daemon.folder), "--format", "csv"]
        with table.open("wb") as out, log.open("wb") as errors:
            report = subprocess.Popen(command, stdout=out, stderr=errors)
        try:
            (watch := _Watch(report)).start()
            beside = time_alerts("alerts, beside the report", stage, daemon, traffic, samples)
            outlasted = watch.is_alive()
            watch.join()
        finally:
            report.kill()
        if report.wait():
            raise LostWorkError(f"the report failed: {log.read_text()[-500:]}")
        stage.close_down()
        with table.open("rb") as lines:
            rows = sum(1 for _ in lines) - 1
        if rows < outputs:
            raise LostWorkError(f"the report has {rows} rows for {outputs} outputs")
        progress = sum(line.endswith(" read") for line in log.read_text().splitlines())
        times = round(watch.seconds, 1), round(watch.processor_seconds, 1)
        return Result(held, rows, *times, round(watch.peak_mb), progress, alone, beside, outlasted)
