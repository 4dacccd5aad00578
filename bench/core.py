"""The core alone: SIT text to SIT text, with its state in memory."""

from pathlib import Path
from time import perf_counter

from bench.workload import MCC, Measurement, Workload, require_all
from mcc.core import Core, MemoryState
from mcc.settings import Settings


def measure(workload: Workload, _folder: Path) -> Measurement:
    core, state = Core(Settings(mcc=MCC)), MemoryState()
    alerts = outputs = 0
    start = perf_counter()
    for message in workload.messages:
        outcome = core.process(message.text, workload.now, state)
        state.apply(outcome.changes)
        for decision in outcome.decisions:
            alerts += bool(decision.sent)
            outputs += len(decision.sent)
    seconds = perf_counter() - start
    require_all("solutions that gave an alert", alerts, len(workload.messages))
    return Measurement(len(workload.messages), outputs, seconds)
