"""From the start of `mcc run` on a large archive until an alert that waited is delivered."""

import os
import time
from pathlib import Path

from bench import spool
from bench.big_store import Archive
from bench.figure import Figure, Target
from bench.readings import Pair, Reading, require_all
from bench.run import Run


def measure(run: Run) -> Pair:
    archive = run.shared(Archive, run.sizes.archive)
    alert = archive.unheard(1)

    def seconds(store: Path | None) -> Reading:
        with spool.daemon_on(run, store) as daemon:
            ledger = spool.Ledger(daemon)
            ledger.expect(spool.write_files(daemon.in_folder, alert))
            os.sync()
            start = time.time()
            daemon.start()
            took = ledger.settle() - start
            require_all("solutions that gave an alert", ledger.alerts, 1)
            return Reading(took, 1, ledger.close())

    return run.both(lambda: seconds(archive.uncached()), lambda: seconds(None))


FIGURE = Figure("start", "s", "empty store", Target("<", 3, "s"), measure)
