"""The most memory that a daemon and its console take, in opening many sites and showing them."""

from bench import spool, usage
from bench.api import Client
from bench.figure import Figure, Target
from bench.readings import Pair, Reading, require_all
from bench.run import Run


def measure(run: Run) -> Pair:
    usage.require_linux()
    sites = run.sizes.sites
    with spool.daemon_on(run) as daemon:
        daemon.start()
        client = Client(daemon, daemon.folder / "mcc.db")

        def watch() -> int:
            client.get("/api/status")
            return int(client.get("/api/sites")["total"])

        require_all("open sites", watch(), 0)
        idle = Reading(usage.peak_mb(daemon.pid), 0, 0)
        ledger = spool.Ledger(daemon)
        ledger.offer(run.messages(sites), timed=False)
        ledger.settle()
        require_all("solutions that gave an alert", ledger.alerts, sites)
        require_all("open sites", watch(), sites)
        peak = usage.peak_mb(daemon.pid)
        return Pair(Reading(peak, sites, ledger.close()), idle)


FIGURE = Figure("memory", "MB", "no sites", Target("<", 200, "MB"), measure, once=True)
