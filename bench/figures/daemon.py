"""`mcc run` on its default settings, spool to spool: a backlog appears and is worked off."""

from bench import relay, spool
from bench.figure import Figure, Target
from bench.readings import Pair
from bench.run import Run


def measure(run: Run) -> Pair:
    cost = spool.cost(run, run.messages(run.sizes.count), alerts=run.sizes.count)
    return Pair(cost._replace(value=1000 / cost.value), relay.rate(run))


FIGURE = Figure("daemon", "/s", relay.NAME, Target(">=", 1), measure)
