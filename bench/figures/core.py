"""The core alone: SIT text to SIT text, with its state in memory."""

from datetime import UTC, datetime
from time import perf_counter, process_time

from bench import relay
from bench.figure import Figure, Target
from bench.readings import Pair, Reading, require_all
from bench.run import MCC, Run
from mcc.core import Core, MemoryState
from mcc.settings import Settings
from mcc.simulator.feed import feed


def measure(run: Run) -> Pair:
    count, now = run.sizes.count, datetime.now(UTC)
    # This process has seen the run's own beacons, and those of earlier rounds.
    seed = run.seed + 1000 + run.round
    messages = list(feed(MCC, seed=seed, count=count, start=now, distinct=True))
    core, state = Core(Settings(mcc=MCC)), MemoryState()
    alerts = outputs = 0
    start, used = perf_counter(), process_time()
    for message in messages:
        outcome = core.process(message.text, now, state)
        state.apply(outcome.changes)
        for decision in outcome.decisions:
            alerts += bool(decision.sent)
            outputs += len(decision.sent)
    seconds, used = perf_counter() - start, process_time() - used
    require_all("solutions that gave an alert", alerts, count)
    return Pair(Reading(count / seconds, count, outputs, used * 1000 / count), relay.rate(run))


FIGURE = Figure("core", "/s", relay.NAME, Target(">=", 4), measure)
