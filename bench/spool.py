"""Puts messages through a real daemon's spool, and accounts for every one."""

import json
import os
import shutil
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from bench import stores
from bench.readings import Reading, require_all
from bench.run import MCC, Run
from bench.usage import Meter
from mcc.drills.local_daemon import LocalDaemon
from mcc.simulator.feed import FeedMessage

PATIENCE_SECONDS = 600


def write_files(folder: Path, messages: Sequence[FeedMessage]) -> set[str]:
    folder.mkdir(parents=True)
    # The index keeps names apart once a LUT's numbers have come round.
    files = {f"{index:07}_{each.name}": each.text for index, each in enumerate(messages)}
    for name, text in files.items():
        (folder / name).write_text(text, newline="\r\n")
    return set(files)


def renumbered(messages: Sequence[FeedMessage]) -> list[FeedMessage]:
    """Each LUT counts from 1, so that a selection shows the daemon no gap."""
    numbers: Counter[str] = Counter()
    result = []
    for each in messages:
        numbers[each.lut] += 1
        result.append(replace(each, text=f"/{numbers[each.lut]:05}{each.text[6:]}"))
    return result


@contextmanager
def daemon_on(
    run: Run, store: Path | None = None, *settings: str, kind: type[LocalDaemon] = LocalDaemon
) -> Iterator[LocalDaemon]:
    """One that is yet to be started, with default settings. It never outlives the block."""
    with run.scratch() as folder:
        store = store or shutil.copyfile(run.shared(stores.empty), folder / "mcc.db")
        lines = [f"store.path = {json.dumps(str(store))}", *settings]
        daemon = kind(folder, MCC, seconds=PATIENCE_SECONDS, settings=lines)
        try:
            yield daemon
            daemon.stop()
        finally:
            daemon.kill()


class Ledger:
    """Follows a daemon's log, and checks it against the files that went in and came out."""

    def __init__(self, daemon: LocalDaemon) -> None:
        self._daemon = daemon
        self._undecided: set[str] = set()
        self._undelivered: set[tuple[str, int]] = set()
        self._last_at = ""
        self.alerts = 0
        """Decisions on a beacon that sent something."""
        self.delivered = 0
        self.pruned: Counter[str] = Counter()
        self.alarms: Counter[str] = Counter()

    def expect(self, files: set[str]) -> None:
        self._undecided |= files

    def settle(self) -> float:
        """Waits until all is decided and delivered. Returns when that was, as a Unix time."""
        self._daemon.wait_for("every message to be decided and delivered", self.is_settled)
        return datetime.fromisoformat(self._last_at).timestamp()

    def is_settled(self) -> bool:
        for event in self._daemon.new_events():
            match event["event"]:
                case "decided":
                    self._undecided.discard(event["origin"])
                    self._undelivered |= {(each["to"], each["number"]) for each in event["sent"]}
                    self.alerts += bool(event["hex_id"] and event["sent"])
                    self._last_at = event["timestamp"]
                case "delivered":
                    self._undelivered -= {(event["to"], number) for number in event["numbers"]}
                    self.delivered += len(event["numbers"])
                    self._last_at = event["timestamp"]
                case "pruned":
                    self.pruned.update({name: event.get(name, 0) for name in ("inbox", "sites")})
                case "alarm":
                    self.alarms[event["kind"]] += 1
        return not (self._undecided or self._undelivered)

    def offer(self, messages: Sequence[FeedMessage], *, timed: bool = True) -> float:
        """Makes them appear all at once. Returns when that was, as a Unix time."""
        backlog, target = self._daemon.folder / "backlog", self._daemon.in_folder
        self.expect(write_files(backlog, messages))
        self._daemon.wait_for("in/ to be empty", lambda: not any(target.iterdir()))
        if timed:
            os.sync()  # Or the first sync that is timed would pay for these writes.
        start = time.time()
        backlog.rename(target)
        return start

    def close(self) -> int:
        """Stops the daemon, and returns how many files it delivered."""
        self._daemon.stop()
        self.is_settled()
        for kind in ("set_aside", "old_data", "store_unavailable"):
            require_all(f"{kind} alarms", self.alarms[kind], 0)
        require_all("messages left undelivered", len(self._undelivered), 0)
        files = sum(1 for _ in self._daemon.out_folder.glob("*/*.TXT"))
        require_all("files delivered", files, self.delivered)
        return files


def cost(
    run: Run, messages: Sequence[FeedMessage], alerts: int | None, store: Path | None = None
) -> Reading:
    """Milliseconds a message, from a backlog's appearance until its last output is synced and
    marked as delivered. `alerts` is how many of them must give one, if that is known."""
    with daemon_on(run, store) as daemon:
        daemon.start()
        daemon.wait_for_event("ready")
        ledger, meter = Ledger(daemon), Meter(daemon.pid)
        start = ledger.offer(messages)
        each_ms = (ledger.settle() - start) * 1000 / len(messages)
        reading = meter.reading(each_ms, len(messages), ledger.delivered)
        ledger.close()
    if alerts is not None:
        require_all("solutions that gave an alert", ledger.alerts, alerts)
    return reading


def cost_on_copy(
    run: Run, messages: Sequence[FeedMessage], alerts: int | None, store: Path
) -> Reading:
    with run.scratch() as folder:
        return cost(run, messages, alerts, shutil.copyfile(store, folder / "mcc.db"))
