"""A daemon's memory at the end of a simulated month, and at its start.

The store keeps at least 30 days, so that many go first. In the month itself, sites and messages
are pruned as fast as they come.
"""

from datetime import UTC, datetime, timedelta
from itertools import islice
from statistics import median

from bench import spool, usage
from bench.fast_clock import Clock, FastDaemon
from bench.figure import Figure, Target
from bench.readings import Pair, Reading
from bench.run import MCC, Run
from mcc.settings import Settings
from mcc.simulator.feed import live_feed

DAYS = 30
DAYS_A_READING = 3


def measure(run: Run) -> Pair:
    usage.require_linux()
    daily, resident = run.sizes.daily, []
    kept = f"store.archive_days = {DAYS}"
    with spool.daemon_on(run, None, kept, kind=FastDaemon) as daemon:
        daemon.start()
        daemon.wait_for_event("ready")
        clock = Clock(daemon.folder)
        feed = live_feed(
            Settings(mcc=MCC), seed=run.seed, clock=lambda: datetime.now(UTC) + clock.ahead
        )
        ledger = spool.Ledger(daemon)
        for _ in range(2 * DAYS):
            clock.advance(timedelta(days=1))
            ledger.offer(list(islice(feed, daily)), timed=False)
            ledger.settle()
            resident.append(usage.resident_mb(daemon.pid))

        def has_pruned() -> bool:
            enough = ledger.pruned["inbox"] >= (DAYS - 1) * daily and ledger.pruned["sites"] > 0
            return ledger.is_settled() and enough

        daemon.wait_for("the first month to be pruned", has_pruned)
        outputs = ledger.close()
    before, after = (median(resident[end - DAYS_A_READING : end]) for end in (DAYS, 2 * DAYS))
    return Pair(Reading(after, 2 * DAYS * daily, outputs), Reading(before, 0, 0))


FIGURE = Figure("month", "MB", "its start", Target("<=", 1.05), measure, once=True)
