"""Runs a script, and judges what came of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import import_module

from mcc.drills.processes import ProcessError
from mcc.drills.stage import Stage, StepError, open_stage
from mcc.drills.tally import Alert, Counts
from mcc.drills.timeline import Entry

Script = Callable[[Stage], None]
"""Starts servers, receivers and a feed, causes its faults, and returns once they are mended."""

LEAST_ALERTS = 200
ALERTS_AFTERWARDS = 20


@dataclass(frozen=True, slots=True)
class Result:
    counts: Counts
    lost: Sequence[Alert]
    problem: str | None
    """Why the script could not be followed to its end."""
    outage_limit_seconds: float
    timeline: Sequence[Entry]

    @property
    def passed(self) -> bool:
        counts = self.counts
        faults = self.problem or counts.lost or counts.duplicated or counts.stray
        return counts.accepted >= LEAST_ALERTS and not faults and not self.outage_is_too_long

    @property
    def outage_is_too_long(self) -> bool:
        return self.counts.outage_seconds >= self.outage_limit_seconds


def script_of(name: str) -> Script:
    script: Script = import_module(f"{__package__}.{name.replace('-', '_')}").script
    return script


def run(script: Script, overrides: Sequence[str] = ()) -> Result:
    """Raises `MissingProgramError` or `OSError` if the drill cannot be staged."""
    problem = None
    with open_stage(overrides) as stage:
        stage.note("The drill begins.")
        try:
            script(stage)
            stage.feed_until(max(LEAST_ALERTS, stage.tally.accepted + ALERTS_AFTERWARDS))
            stage.drain()
            stage.close_down()
        except (StepError, ProcessError) as error:
            problem = str(error)
        stage.note("The drill is broken off." if problem else "The drill ends.")
        timeline = stage.timeline()
    return Result(
        stage.tally.counts(), stage.tally.lost(), problem, stage.outage_limit_seconds, timeline
    )
