"""What a LUT makes of an activation: its solutions, before any of them is SIT text."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import hypot, sqrt
from random import Random

from mcc.beacon import Kind
from mcc.distribution.alert import System
from mcc.distribution.geometry import Position, travel
from mcc.simulator import satellites
from mcc.simulator.beacons.activations import Activation
from mcc.simulator.beacons.models import Role
from mcc.simulator.beacons.schedules import BURST_SECONDS
from mcc.simulator.luts.message_validation import receive_all
from mcc.simulator.luts.reception import Reception, receive

DOPPLER_MIN_BURSTS = 3
DOA_MIN_SATELLITES = 3
PROCESSING_SECONDS = 30
GEO_REPORT_SECONDS = 1200
MEO_REPORT_SECONDS = 600
MEO_ANTENNAS = 6
BURSTS_COMPARED = 4


@dataclass(frozen=True, slots=True)
class Lut:
    id: str
    name: str
    system: System
    position: Position


@dataclass(frozen=True, slots=True)
class Fix:
    """A computed position. Its error is normal, with these deviations along and across `angle`."""

    position: Position
    angle_degrees: int
    major_km: float
    minor_km: float


@dataclass(frozen=True, slots=True)
class DopplerFix:
    a: Fix
    b: Fix
    a_percent: int
    cross_track_degrees: float
    window_factor: int


@dataclass(frozen=True, slots=True)
class Solution:
    lut: Lut
    activation: Activation
    reception: Reception
    satellites: tuple[int, ...]
    first: float
    last: float
    """The times of the bursts. Both are the TCA in a Doppler solution."""
    bursts: int
    ready: float
    """When the LUT can send it."""
    bias_hz: float
    location: DopplerFix | Fix | None = None
    stored: bool = False
    """Played back from a low satellite's memory (global mode), not relayed as it was heard."""


Hear = Callable[[list[float], int, bool], Reception | None]
"""The message to report, from the bursts, the number of satellites and whether it is located."""


def solutions(
    lut: Lut, activation: Activation, random: Random, noise: float, *, harsh: bool = False
) -> Iterator[Solution]:
    """Everything that the LUT reports. `noise` is the share of receptions with bit errors.

    With `harsh` it validates nothing, and reports the last burst however it arrived.
    """

    def hear(bursts: list[float], satellites: int, is_located: bool) -> Reception | None:
        if harsh:
            return receive(activation.message_at(bursts[-1]), random, noise)
        messages = map(activation.message_at, bursts[-BURSTS_COMPARED:])
        copies = [message for message in messages for _ in range(satellites)]
        return receive_all(copies, random, noise, is_located=is_located)

    observe = {System.LEOSAR: _leolut, System.GEOSAR: _geolut, System.MEOSAR: _meolut}[lut.system]
    model = activation.model
    # MF 23 has no frame synchronisation to mark a self-test, so those LUTs must drop it.
    is_unmarked = not model.is_second_generation and lut.system is not System.MEOSAR
    if model.role is Role.SELF_TEST and is_unmarked:
        return iter(())
    found = observe(lut, activation, random, hear)
    # An interferer has no message, so without a position there is nothing to report.
    return (each for each in found if each.location or model.role is not Role.INTERFERER)


def _leolut(lut: Lut, activation: Activation, random: Random, hear: Hear) -> Iterator[Solution]:
    place, station = satellites.to_vector(activation.position), satellites.to_vector(lut.position)
    model = activation.model
    gives_doppler = not model.is_second_generation and model.kind is not Kind.ELT_DT
    for satellite in satellites.LEO:
        for seen in satellites.passes(satellite, place, activation.start, activation.times[-1]):
            bursts = activation.bursts(seen.rises, seen.sets)
            if not bursts:
                continue
            # A LUT is assumed to see every low satellite at least once a day.
            contact = next(
                satellites.passes(satellite, station, bursts[-1], bursts[-1] + 86400), None
            )
            if contact is None:
                continue
            location = None
            if gives_doppler and len(bursts) >= DOPPLER_MIN_BURSTS:
                location = _doppler(activation.position_at(seen.tca), seen, bursts, random)
            if not (reception := hear(bursts, 1, bool(location))):
                continue
            time = seen.tca if location else bursts[-1]
            yield Solution(
                lut=lut,
                activation=activation,
                reception=reception,
                satellites=(satellite.number,),
                first=time,
                last=time,
                bursts=len(bursts),
                ready=max(contact.rises, bursts[-1], time) + PROCESSING_SECONDS,
                bias_hz=random.gauss(activation.bias_hz, 2),
                location=location,
                stored=contact.rises > bursts[0],
            )


def _doppler(
    true: Position, seen: satellites.Pass, bursts: list[float], random: Random
) -> DopplerFix:
    """Few bursts, bursts all on one side of the TCA, or a pass overhead make a poor solution."""
    outside = max(bursts[0] - seen.tca, seen.tca - bursts[-1], 0)
    window_factor = min(9, 1 + int(outside / BURST_SECONDS)) if outside else 0
    minor_km = 2.5 * (1 + window_factor) / sqrt(len(bursts))
    major_km = minor_km * (1.5 + 3 / max(seen.cross_track_degrees, 0.5))
    mirrored = satellites.image_of(satellites.to_vector(true), seen.satellite, seen.tca)
    real, image = (_fix(position, major_km, minor_km, random) for position in (true, mirrored))
    # Only the Earth's rotation tells the sides apart, and a longer curve shows more of it.
    a_percent = min(99, 50 + round(random.uniform(0.5, 1) * 5 * len(bursts) / (1 + window_factor)))
    a, b = (real, image) if random.random() * 100 < a_percent else (image, real)
    return DopplerFix(a, b, a_percent, seen.cross_track_degrees, window_factor)


def _fix(centre: Position, major_km: float, minor_km: float, random: Random) -> Fix:
    angle = random.randrange(180)
    along = travel(centre, angle, random.gauss(0, major_km))
    return Fix(travel(along, angle + 90, random.gauss(0, minor_km)), angle, major_km, minor_km)


def _reports(activation: Activation, interval: float) -> Iterator[list[float]]:
    """The bursts behind each report: the first few at once, then the last few of each interval.

    Each cancellation is reported by itself, for an MCC counts them (A.001 4.2.11).
    """
    end = activation.start + 2 * BURST_SECONDS
    while end - 4 * BURST_SECONDS < activation.end:
        if bursts := activation.bursts(end - 4 * BURST_SECONDS, min(end, activation.end)):
            yield bursts
        end += interval
    yield from ([time] for time in activation.times if time > activation.end)


def tracked_by(lut: Lut) -> satellites.Satellite:
    """A GEOLUT's dish points at the geostationary satellite that stands highest there."""
    station = satellites.to_vector(lut.position)
    return max(satellites.GEO, key=lambda satellite: satellites.dot(satellite.above(0), station))


def _geolut(lut: Lut, activation: Activation, random: Random, hear: Hear) -> Iterator[Solution]:
    satellite = tracked_by(lut)
    if not satellite.sees(
        0, satellites.to_vector(activation.position), satellites.to_vector(lut.position)
    ):
        return
    for bursts in _reports(activation, GEO_REPORT_SECONDS):
        if not (reception := hear(bursts, 1, False)):
            continue
        yield Solution(
            lut=lut,
            activation=activation,
            reception=reception,
            satellites=(satellite.number,),
            first=bursts[-1],
            last=bursts[-1],
            bursts=len(bursts),
            ready=bursts[-1] + PROCESSING_SECONDS,
            bias_hz=random.gauss(activation.bias_hz, 2),
        )


def _meolut(lut: Lut, activation: Activation, random: Random, hear: Hear) -> Iterator[Solution]:
    station = satellites.to_vector(lut.position)
    reports = _reports(activation, MEO_REPORT_SECONDS)
    if activation.flies:
        reports = ([time] for time in activation.times)
    for bursts in reports:
        true = activation.position_at(bursts[-1])
        place = satellites.to_vector(true)
        shared = [each.number for each in satellites.MEO if each.sees(bursts[-1], place, station)]
        tracked = random.sample(shared, min(len(shared), MEO_ANTENNAS))
        heard = sorted(number for number in tracked if random.random() < activation.strength)
        if not heard:
            continue
        location = None
        if len(heard) >= DOA_MIN_SATELLITES:
            minor_km = 3 / sqrt(len(bursts) * (len(heard) - 2))
            location = _fix(true, minor_km * random.uniform(1, 2), minor_km, random)
        if not (reception := hear(bursts, len(heard), bool(location))):
            continue
        yield Solution(
            lut=lut,
            activation=activation,
            reception=reception,
            satellites=tuple(heard),
            first=bursts[0],
            last=bursts[-1],
            bursts=len(bursts),
            ready=bursts[-1] + PROCESSING_SECONDS,
            bias_hz=random.gauss(activation.bias_hz, 2),
            location=location,
        )


def expected_error_km(fix: Fix) -> float:
    """Twice the root mean square error: the truth is this close at least 95 times in 100."""
    return 2 * hypot(fix.major_km, fix.minor_km)
