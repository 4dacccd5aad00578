"""What a long queue for a dead destination costs the other destinations."""

import json
import os
import subprocess
import time
from dataclasses import asdict, dataclass
from pathlib import Path
from statistics import median, quantiles

from bench.readings import require_all
from bench.run import MCC, Run
from mcc.drills.alert_traffic import FRANCE, GERMANY, PORTUGAL, Traffic
from mcc.drills.cuttable_links import FolderLine
from mcc.drills.local_daemon import LocalDaemon
from mcc.drills.stage import Stage, open_stage

NAME = "dead-destination"
SIZES = {"backlog": 50_000}
DEAD = GERMANY
LIVING = (FRANCE, PORTUGAL)
"""The first is the national RCC, which also gets the copies of overdue alerts."""
AT_ONCE = 1000
MEMORY_READINGS = 5
SETTLE_SECONDS_A_MESSAGE = 30 / 50_000


@dataclass(frozen=True, slots=True)
class Phase:
    phase: str
    queued: int
    samples: int
    median_ms: float
    p99_ms: float
    resident_mb: list[float]
    """From the phase's start to its end."""
    copies_per_second: float


def show(run: Run, as_json: bool) -> None:
    phases = measure(run.sizes.backlog, run.sizes.samples, run.seed, run.folder)
    layout = "{:12}{:>8}{:>9}{:>11}{:>9}{:>10}  {}"
    if not as_json:
        headings = "queued", "samples", "median ms", "p99 ms", "copies/s", "resident MB"
        print(layout.format("phase", *headings))
    for each in phases:
        cells = each.queued, each.samples, each.median_ms, each.p99_ms, each.copies_per_second
        row = layout.format(each.phase, *cells, " ".join(map(str, each.resident_mb)))
        print(json.dumps({"figure": NAME, **asdict(each)}) if as_json else row)


def measure(backlog: int, samples: int, seed: int, within: Path) -> list[Phase]:
    with open_stage(within=within) as stage:
        # However long the filling takes, nothing is overdue yet.
        daemon = stage.daemon(MCC, "delivery.deadline_seconds = 86400")
        FolderLine(daemon.out_folder / DEAD.spoc, stage.folder / "dead").cut()
        daemon.wait_for_event("ready")
        stage.receive_files(daemon.out_folder)
        run = _Run(stage, daemon, Traffic(MCC, seed), samples)
        phases = [run.phase("no backlog"), run.phase("backlog", fill=backlog)]

        daemon.stop()
        daemon.configure(["delivery.deadline_seconds = 1"])
        daemon.start()
        daemon.wait_for_event("ready")
        # To the tally, a copy is an alert at a centre that does not expect it.
        stage.wait_for("the first copy", lambda: stage.tally.counts().stray)
        phases.append(run.phase("overdue"))
        stage.close_down()
    return phases


class _Run:
    def __init__(self, stage: Stage, daemon: LocalDaemon, traffic: Traffic, samples: int) -> None:
        self._stage = stage
        self._daemon = daemon
        self._traffic = traffic
        self._samples = samples
        self._queued = 0

    def phase(self, name: str, fill: int = 0) -> Phase:
        stage, tally = self._stage, self._stage.tally
        memory = [self._resident_mb()]
        for step in range(1, MEMORY_READINGS) if fill else ():
            self._fill_to(fill * step // (MEMORY_READINGS - 1))
            memory.append(self._resident_mb())
        if fill:
            # The burst that made the queue is not measured, and a disk feels it for a while.
            os.sync()
            time.sleep(fill * SETTLE_SECONDS_A_MESSAGE)

        earlier, copies, start = tally.accepted, tally.counts().stray, time.monotonic()
        stage.feed(self._daemon, *LIVING, traffic=self._traffic)
        stage.feed_until(earlier + self._samples)
        stage.drain()
        require_all("alerts that reached a living destination", tally.arrived, tally.accepted)
        copy_rate = (tally.counts().stray - copies) / (time.monotonic() - start)
        delays = [seconds * 1000 for _, seconds in tally.delays()[earlier:]]
        return Phase(
            phase=name,
            queued=self._queued,
            samples=len(delays),
            median_ms=round(median(delays), 1),
            p99_ms=round(quantiles(delays, n=100, method="inclusive")[-1], 1),
            resident_mb=[*memory, self._resident_mb()],
            copies_per_second=round(copy_rate, 1),
        )

    def _fill_to(self, total: int) -> None:
        """Through the spool, as real alerts. The daemon's log says how many it has queued."""
        while (written := self._queued) < total:
            count = min(AT_ONCE, total - written)
            for _ in range(count):
                message = self._traffic.alert(DEAD)
                file = self._daemon.in_folder / message.name
                file.with_suffix(".TMP").write_text(message.text, newline="\r\n")
                file.with_suffix(".TMP").rename(file)
            self._await_queued(written + count)

    def _await_queued(self, total: int) -> None:
        def is_queued() -> bool:
            decided = (each for each in self._daemon.new_events() if each["event"] == "decided")
            self._queued += sum(one["to"] == DEAD.spoc for each in decided for one in each["sent"])
            return self._queued >= total

        self._stage.wait_for("the backlog to be queued", is_queued, seconds=120)

    def _resident_mb(self) -> float:
        command = ["ps", "-o", "rss=", "-p", str(self._daemon.pid)]
        return round(int(subprocess.check_output(command)) / 1024, 1)
