"""Beacons that are switched on: who they are, where, when, and what they transmit."""

from bisect import bisect_left
from dataclasses import dataclass
from random import Random

from mcc.beacon import Kind, decode
from mcc.distribution.geometry import KM_IN_A_NAUTICAL_MILE, Position, travel
from mcc.simulator.beacons import schedules
from mcc.simulator.beacons.bursts import Moment, Transmitter
from mcc.simulator.beacons.models import Model, Role

CHANNELS_HZ = (0, 3000, 6000, 12000, 15000)
"""From 406.025 MHz."""
SECOND_GENERATION_HZ = 25000
AIRLINER_KM_A_SECOND = 0.24
CANCELLED_SHARE = 0.3
GNSS_UPDATE_SECONDS = 300
USUAL_STRENGTH = 0.7


@dataclass(frozen=True, slots=True)
class Activation:
    """A beacon in distress from `start` to `end`, in POSIX seconds."""

    hex_id: str
    """Empty for an interferer."""
    transmitter: Transmitter
    position: Position
    """At `start`."""
    start: float
    end: float
    bias_hz: float
    fix_time: float
    """When its GNSS receiver, if it has one, first knows the position."""
    times: tuple[float, ...]
    """Of every burst. Those after `end` are cancellations."""
    course_degrees: float = 0
    km_a_second: float = 0
    """Of an aircraft, or of a beacon adrift."""
    acknowledged: float | None = None
    """When its return link message comes. That does not wait for the MCCs to ask for one."""
    strength: float = USUAL_STRENGTH
    """The chance that one MEOLUT antenna recovers it during one report's bursts."""

    @property
    def model(self) -> Model:
        return self.transmitter.model

    @property
    def flies(self) -> bool:
        return self.model.kind is Kind.ELT_DT

    def position_at(self, time: float) -> Position:
        if not self.km_a_second:
            return self.position
        return travel(self.position, self.course_degrees, self.km_a_second * (time - self.start))

    def message_at(self, time: float) -> str:
        has_fix = self.model.has_gnss and time >= self.fix_time
        fixed = time if self.flies else time - (time - self.fix_time) % GNSS_UPDATE_SECONDS
        return self.transmitter.message(
            Moment(
                time=time,
                seconds_on=max(time - self.start, 0),
                burst=bisect_left(self.times, time) + 1,
                position=self.position_at(fixed) if has_fix else None,
                is_acknowledged=self.acknowledged is not None and time >= self.acknowledged,
                is_cancelling=time > self.end and self.times[-1] > self.end,
            )
        )

    def bursts(self, start: float, end: float) -> list[float]:
        """The times at which it transmits, from `start` up to but not including `end`."""
        return list(self.times[bisect_left(self.times, start) : bisect_left(self.times, end)])


def activate(
    random: Random,
    model: Model,
    country: int,
    position: Position,
    start: float,
    end: float,
    *,
    strength: float = USUAL_STRENGTH,
    drift_knots: float = 0,
) -> Activation:
    transmitter = Transmitter.coded(random, model, country)
    channel_hz = SECOND_GENERATION_HZ if model.is_second_generation else random.choice(CHANNELS_HZ)
    bias_hz = channel_hz + random.uniform(-1000, 1000)
    flies = model.kind is Kind.ELT_DT
    # An ELT(DT)'s receiver is running before the beacon is triggered.
    fix_time = start if flies else start + random.uniform(0, 180)
    times = schedules.distress_bursts(model, start, end)
    if schedules.can_cancel(model) and random.random() < CANCELLED_SHARE:
        times += schedules.cancellation_bursts(end)
    silent = model.role is Role.INTERFERER
    return Activation(
        hex_id="" if silent else decode(transmitter.message(Moment(start))).hex_id,
        transmitter=transmitter,
        position=position,
        start=start,
        end=end,
        bias_hz=bias_hz,
        fix_time=fix_time,
        times=times,
        course_degrees=random.uniform(0, 360) if flies or drift_knots else 0,
        km_a_second=AIRLINER_KM_A_SECOND if flies else drift_knots * KM_IN_A_NAUTICAL_MILE / 3600,
        acknowledged=start + random.uniform(600, 1800) if model.return_link else None,
        strength=strength,
    )


def usual_seconds(random: Random, model: Model) -> float:
    """How long an activation lasts. Most real ones are mistakes, and are soon switched off."""
    if model.kind is Kind.ELT_DT:
        return random.uniform(60, 1200)
    if random.random() < 0.05:
        return 1  # A single burst.
    return random.uniform(0.1, 1.5) * 3600
