"""The cost of a message on a large archive, and on one a tenth as large."""

from bench import spool
from bench.big_store import Archive
from bench.figure import FLAT_COST, Figure
from bench.readings import Pair, Reading
from bench.run import Run


def measure(run: Run) -> Pair:
    count = run.sizes.samples
    large, small = (run.shared(Archive, run.sizes.archive // part) for part in (1, 10))

    def cost(archive: Archive) -> Reading:
        return spool.cost(run, archive.unheard(count), count, archive.uncached())

    return run.both(lambda: cost(large), lambda: cost(small))


FIGURE = Figure("archive", "ms", "a tenth", FLAT_COST, measure)
