"""The cost of a message beside many open sites, and beside a tenth as many."""

from itertools import chain
from pathlib import Path

from bench import spool, stores
from bench.figure import FLAT_COST, Figure
from bench.readings import Pair, Reading
from bench.run import Run


def _store(run: Run, sites: int) -> Path:
    return stores.made_of(run, stores.heard_now(run.messages(sites)))


def measure(run: Run) -> Pair:
    """Half the messages open a site. The rest each find one, in a daemon that has cached none."""
    most = run.sizes.sites
    half = min(run.sizes.samples // 2, most // 10)
    new = run.messages(half, after=most)

    def cost(sites: int) -> Reading:
        known = run.messages(sites)[:: sites // half][:half]
        messages = spool.renumbered(list(chain(*zip(new, known, strict=True))))
        return spool.cost_on_copy(run, messages, half, run.shared(_store, sites))

    return run.both(lambda: cost(most), lambda: cost(most // 10))


FIGURE = Figure("open-sites", "ms", "a tenth", FLAT_COST, measure)
