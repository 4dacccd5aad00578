"""`mcc run` on its default settings, spool to spool: a backlog appears and is worked off."""

from collections import Counter
from datetime import datetime
from pathlib import Path
from time import time

from bench.workload import MCC, Measurement, Workload, require_all
from mcc.simulator.local_daemon import local_daemon


def measure(workload: Workload, folder: Path) -> Measurement:
    """From the backlog's appearance until the last output is synced and marked as delivered."""
    count = len(workload.messages)
    backlog = folder / "backlog"
    workload.write_to(backlog)
    totals: Counter[str] = Counter()
    with local_daemon(folder, MCC, seconds=60 + count / 20) as daemon:

        def last_delivery() -> float | None:
            for event in daemon.new_events():
                if event["event"] == "decided":
                    totals.update(decided=1, alerts=bool(event["sent"]), sent=len(event["sent"]))
                elif event["event"] == "delivered":
                    totals.update(delivered=len(event["numbers"]))
                if totals["decided"] == count and totals["delivered"] == totals["sent"]:
                    return datetime.fromisoformat(event["timestamp"]).timestamp()
            return None

        start = time()
        backlog.rename(daemon.in_folder)
        seconds = daemon.wait_for("the backlog to be delivered", last_delivery) - start
    outputs = len(list(daemon.out_folder.glob("*/*.TXT")))
    require_all("solutions that gave an alert", totals["alerts"], count)
    require_all("files delivered", outputs, totals["sent"])
    return Measurement(count, outputs, seconds)
