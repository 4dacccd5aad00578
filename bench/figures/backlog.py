"""The cost of a message in a backlog, and in one a tenth as long."""

from bench import spool
from bench.figure import FLAT_COST, Figure
from bench.readings import Pair, Reading
from bench.run import Run


def measure(run: Run) -> Pair:
    def cost(count: int) -> Reading:
        return spool.cost(run, run.messages(count), alerts=count)

    return run.both(lambda: cost(run.sizes.backlog), lambda: cost(run.sizes.backlog // 10))


FIGURE = Figure("backlog", "ms", "a tenth", FLAT_COST, measure)
