"""When a beacon transmits. Real beacons also vary each interval at random."""

from math import inf

from mcc.beacon import Kind
from mcc.simulator.beacons.models import Model, Role

BURST_SECONDS = 50
CANCELLATION_BURSTS = 10
CANCELLATION_SECONDS = 10

# The seconds between bursts, up to so many seconds after activation.
_FIRST_GENERATION = ((BURST_SECONDS, inf),)
_SECOND_GENERATION = ((5, 25), (30, 1800), (120, inf))
_DISTRESS_TRACKING = ((5, 120), (10, 300), (28.5, inf))


def distress_bursts(model: Model, start: float, end: float) -> tuple[float, ...]:
    if model.role is Role.SELF_TEST:
        return (start,)
    stages: tuple[tuple[float, float], ...] = _FIRST_GENERATION
    if model.kind is Kind.ELT_DT:
        stages = _DISTRESS_TRACKING
    elif model.is_second_generation:
        stages = _SECOND_GENERATION
    times, elapsed = [], 0.0
    for interval, until in stages:
        while elapsed < until and start + elapsed < end:
            times.append(start + elapsed)
            elapsed += interval
    return tuple(times)


def cancellation_bursts(end: float) -> tuple[float, ...]:
    return tuple(end + CANCELLATION_SECONDS * (1 + count) for count in range(CANCELLATION_BURSTS))


def can_cancel(model: Model) -> bool:
    """A.001 3.2.11."""
    switched_by_people = model.role in (Role.DISTRESS, Role.TEST)
    return switched_by_people and (model.is_second_generation or model.kind is Kind.ELT_DT)
