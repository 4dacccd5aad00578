"""One solution against the truth, and the running counts of Annex C."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from fractions import Fraction
from math import ceil, cos, radians, sin
from typing import NamedTuple

from mcc.distribution.geometry import WGS84, Position, distance_km
from mcc.reports.leolut_commissioning.observations import (
    Channel,
    KnownBeacon,
    KnownBeacons,
    Solution,
)

REPETITION_SECONDS = 50
"""R of C.2.5: the mean period of a T.001 beacon."""
BINS = 10


class Quality(StrEnum):
    NOMINAL = "nominal"
    MARGINAL = "marginal"
    MINIMUM_POINT = "minimum point"

    @property
    def step_km(self) -> int:
        """Of its histogram (C.2.2)."""
        return 2 if self is Quality.NOMINAL else 5


class _Side(NamedTuple):
    position: Position
    cta: float | None
    heading: int | None
    major: float | None
    minor: float | None


@dataclass(frozen=True, slots=True)
class Judged:
    """Of the correct solution, which is the side nearer to the beacon."""

    beacon: KnownBeacon
    quality: Quality
    error_km: float
    a_is_correct: bool
    cta: float | None
    inside_ellipse: bool | None

    @property
    def is_listed(self) -> bool:
        """It lies beyond its histogram, and needs an explanation."""
        return self.error_km > BINS * self.quality.step_km


def judge(solution: Solution, known: KnownBeacons) -> Judged | str:
    """Or why it is left out."""
    if not solution.hex_id[:-2].strip("0"):
        return "121.5 MHz"
    if (beacon := known.behind(solution)) is None:
        return "the beacon's true position is not known"
    if solution.channel is Channel.SARR and beacon.type == "ORBI":
        return "the SARR test takes no orbitography beacon (5.1.2.1)"
    if (a := _side(solution, "a")) is None:
        return "no Doppler position"
    sides = [a, b] if (b := _side(solution, "b")) else [a]
    correct = min(sides, key=lambda side: distance_km(side.position, beacon.position))
    cta = a.cta if correct.cta is None else correct.cta
    if (quality := _quality(solution, cta)) is None:
        return "blanks leave it neither nominal nor marginal"
    error_km = distance_km(correct.position, beacon.position)
    return Judged(beacon, quality, error_km, correct is a, cta, _inside(correct, beacon.position))


def _side(solution: Solution, side: str) -> _Side | None:
    latitude, longitude, *rest = (
        getattr(solution, f"{side}_{name}")
        for name in ("latitude", "longitude", "cta", "heading", "major", "minor")
    )
    return None if latitude is None else _Side(Position(latitude, longitude), *rest)


def _quality(solution: Solution, cta: float | None) -> Quality | None:
    """Sections 5.1.5 and 5.1.6."""
    points, window = solution.points, solution.window_factor
    if points == 2 and solution.channel.uses_geosar:
        return Quality.MINIMUM_POINT
    first, last = solution.first_point_seconds, solution.last_point_seconds
    brackets = None if window is None else window == 0
    if first is not None and last is not None:
        brackets = first <= 0 <= last
    tests = (
        None if points is None else points >= 4,
        brackets,
        None if cta is None else 1 <= abs(cta) <= 20,
    )
    if False in tests:
        return Quality.MARGINAL
    return None if None in tests else Quality.NOMINAL


def _inside(side: _Side, truth: Position) -> bool | None:
    if side.heading is None or not side.major or not side.minor:
        return None
    bearing, _, metres = WGS84.inv(side.position[1], side.position[0], truth[1], truth[0])
    angle, km = radians(bearing - side.heading), float(metres) / 1000
    return (km * cos(angle) / side.major) ** 2 + (km * sin(angle) / side.minor) ** 2 <= 1


@dataclass(slots=True)
class Share:
    """M of N."""

    m: int = 0
    n: int = 0

    def add(self, *, met: bool) -> None:
        self.m += met
        self.n += 1


@dataclass(slots=True)
class Sample:
    """The solutions of one quality. Ambiguity and ellipse are keyed by "global mode only"."""

    by_km: Counter[int] = field(default_factory=Counter)
    """By the error, rounded up to a whole km, and all beyond the histogram as one."""
    ambiguity: dict[bool, Share] = field(default_factory=lambda: defaultdict(Share))
    ellipse: dict[bool, Share] = field(default_factory=lambda: defaultdict(Share))

    def within(self, km: int) -> Share:
        inside = sum(count for error, count in self.by_km.items() if error <= km)
        return Share(inside, self.by_km.total())


class ChannelCounts:
    def __init__(self) -> None:
        self.samples = {quality: Sample() for quality in Quality}
        self.throughput_sum = Fraction()
        self.throughput_events = 0

    def add(self, solution: Solution, judged: Judged) -> None:
        qualities = [judged.quality]
        if judged.quality is Quality.MINIMUM_POINT:
            qualities.append(Quality.MARGINAL)  # 5.1.6
        modes = (False, True) if solution.is_global else (False,)
        for quality in qualities:
            sample = self.samples[quality]
            sample.by_km[min(ceil(judged.error_km), BINS * quality.step_km + 1)] += 1
            for mode in modes:
                if judged.quality is not Quality.MINIMUM_POINT:  # C.2.3
                    sample.ambiguity[mode].add(met=judged.a_is_correct)
                if judged.inside_ellipse is not None:
                    sample.ellipse[mode].add(met=judged.inside_ellipse)

    def add_event(self, solution: Solution) -> None:
        """C.2.5, with or without a position."""
        first, last = solution.first_point_seconds, solution.last_point_seconds
        if first is not None and last is not None and solution.points is not None:
            sent = Fraction(last - first, REPETITION_SECONDS) + 1
            self.throughput_sum += solution.points / sent
            self.throughput_events += 1


class LutCounts:
    def __init__(self) -> None:
        self.channels: dict[Channel, ChannelCounts] = defaultdict(ChannelCounts)
        self.used: Counter[KnownBeacon] = Counter()
        self.left_out: Counter[str] = Counter()
        self.listed = 0
        self.last_sent: dict[tuple[int | None, datetime], datetime] = {}
        """By satellite and loss of signal."""

    def add(self, solution: Solution, known: KnownBeacons) -> None:
        if solution.los and (sent := solution.transmitted):
            key = solution.satellite, solution.los
            self.last_sent[key] = max(sent, self.last_sent.get(key, sent))
        beacon = known.behind(solution)
        if solution.channel is Channel.SARR and beacon and beacon.type not in ("ORBI", "UNCO"):
            self.channels[Channel.SARR].add_event(solution)
        judged = judge(solution, known)
        if isinstance(judged, str):
            self.left_out[judged] += 1
            return
        self.channels[solution.channel].add(solution, judged)
        self.used[judged.beacon] += 1
        self.listed += judged.is_listed

    @property
    def processing_minutes(self) -> list[float]:
        """PT of each pass (C.1.2). A LUT that is done before the pass ends takes no time."""
        passes = self.last_sent.items()
        return [max(0, (sent - los).total_seconds() / 60) for (_, los), sent in passes]
