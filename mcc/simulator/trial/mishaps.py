"""What goes wrong at a LUT: a position that is far out, and data that is a day late."""

from dataclasses import replace
from random import Random

from mcc.distribution.geometry import travel
from mcc.simulator.beacons.activations import Activation
from mcc.simulator.luts.solving import DopplerFix, Fix, Solution

HOUR = 3600
GROSS_ERROR_KM = (30, 600)
LATE_HOURS = (18, 26)
SILENT_HOURS = (18.5, 23)
"""Over the 18 after which a beacon's next alert is a new activation (A.001 3.2.3.1)."""
CARRIED_KM = (100, 1500)

Heard = list[tuple[str, Solution]]
"""Each solution after the MCC that it is for."""


def with_gross_error(solution: Solution, random: Random) -> Solution:
    """Tens of kilometres are as likely as hundreds. The stated error stays as it was."""
    least, most = GROSS_ERROR_KM
    km = least * (most / least) ** random.random()

    def moved(fix: Fix) -> Fix:
        return replace(fix, position=travel(fix.position, random.uniform(0, 360), km))

    match solution.location:
        case DopplerFix() as both:
            return replace(solution, location=replace(both, a=moved(both.a), b=moved(both.b)))
        case Fix() as fix:
            return replace(solution, location=moved(fix))
    return solution


def next_day(activation: Activation, random: Random) -> Activation:
    """The same beacon, switched on again somewhere else."""
    later = activation.times[-1] - activation.start + random.uniform(*SILENT_HOURS) * HOUR
    return replace(
        activation,
        position=travel(activation.position, random.uniform(0, 360), random.uniform(*CARRIED_KM)),
        start=activation.start + later,
        end=activation.end + later,
        fix_time=activation.fix_time + later,
        times=tuple(time + later for time in activation.times),
        acknowledged=activation.acknowledged and activation.acknowledged + later,
    )


def with_one_lut_late(heard: Heard, random: Random, overtaken_by: Heard) -> Heard:
    """Its solutions come soon after the first of `overtaken_by`, or else about a day late."""
    if not heard:
        return heard
    _, chosen = random.choice([each for each in heard if each[1].location] or heard)
    first = min((solution.ready for _, solution in overtaken_by), default=None)
    delay = random.uniform(*LATE_HOURS) * HOUR

    def held(solution: Solution) -> Solution:
        ready = first + random.uniform(0.1, 0.5) * HOUR if first else solution.last + delay
        return replace(solution, ready=max(ready, solution.ready))

    return [(mcc, held(each) if each.lut == chosen.lut else each) for mcc, each in heard]
