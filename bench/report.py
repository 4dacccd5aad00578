"""The alert summary of a large archive beside a live daemon, and what it costs the alerts."""

import json
import os
import re
import sqlite3
import subprocess
import threading
import time
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

from bench import big_store
from bench.console import START_SECONDS, Timing, time_alerts
from bench.workload import MCC, LostWorkError
from mcc.simulator.drills.stage import open_stage
from mcc.simulator.drills.traffic import Traffic
from mcc.simulator.local_daemon import MCC_COMMAND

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
        self.peak_kb, self.seconds, self.processor_seconds = 0, 0.0, 0.0

    def run(self) -> None:
        start, folder = time.monotonic(), Path("/proc", str(self._process.pid))
        while self._process.poll() is None:
            with suppress(OSError):
                if peak := re.search(r"VmHWM:\s*(\d+)", (folder / "status").read_text()):
                    self.peak_kb = int(peak[1])
                ticks = (folder / "stat").read_text().rpartition(")")[2].split()[11:13]
                self.processor_seconds = sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK")
            time.sleep(POLL_SECONDS)
        self.seconds = time.monotonic() - start


def measure(messages: int, sites: int, samples: int, seed: int, within: Path) -> Result:
    with open_stage(within=within) as stage:
        store, table, log = (stage.folder / name for name in ("large.db", "out.csv", "out.log"))
        held = big_store.build(store, messages, sites, seed)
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
        traffic = Traffic(MCC, seed + 1)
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
        return Result(held, rows, *times, watch.peak_kb // 1024, progress, alone, beside, outlasted)
