"""The script of `mcc demo`: two beacons, as the simulated LUTs of one MCC hear them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from random import Random

from mcc.beacon import Kind
from mcc.distribution.alert import System
from mcc.distribution.geometry import Position
from mcc.drills.local_daemon import Event, LocalDaemon
from mcc.drills.processes import ProcessError
from mcc.network import Network
from mcc.settings import Settings
from mcc.simulator import satellites
from mcc.simulator.beacons.activations import Activation, activate
from mcc.simulator.beacons.models import PLAIN_MODELS
from mcc.simulator.luts.sit_writer import FeedMessage, SitWriter
from mcc.simulator.luts.solving import Fix, Solution, solutions
from mcc.simulator.luts.stations import luts_of
from mcc.simulator.outlets import folder_outlet
from sid_formats import Formats

MCC = "FMCC"
FRANCE, NORWAY = 227, 257
BISCAY = Position(46.3, -4.2)
JOTUNHEIMEN = Position(61.6, 8.3)
HOUR = 3600


@dataclass(frozen=True, slots=True)
class Scene:
    title: str
    narration: str
    message: FeedMessage
    action: str
    """What C/S A.001 Table 4-10 has the MCC do with it."""
    reaches: str | None
    """A destination that must be told."""


def lut_writer() -> SitWriter:
    return SitWriter(Formats.load(), Network(Settings().network).mccs[MCC])


def scenes(now: datetime, writer: SitWriter) -> list[Scene]:
    """Played out over the hours before `now`, under the sky of those hours."""
    mcc = Network(Settings().network).mccs[MCC]
    luts, random = luts_of(mcc), Random(406)

    def heard(system: System, beacon: Activation, after: float = 0) -> Iterator[Solution]:
        reports = solutions(luts[system], beacon, random, noise=0)
        return (solution for solution in reports if solution.first > after)

    def switched_on(kind: Kind, gnss: bool, country: int, at: Position, start: float) -> Activation:
        model = next(each for each in PLAIN_MODELS if (each.kind, each.has_gnss) == (kind, gnss))
        return activate(random, model, country, at, start, now.timestamp() - 120)

    good_pass = _last_good_pass(BISCAY, now.timestamp() - 2 * HOUR)
    epirb = switched_on(Kind.EPIRB, False, FRANCE, BISCAY, good_pass.rises - 300)
    plb = switched_on(Kind.PLB, True, NORWAY, JOTUNHEIMEN, now.timestamp() - 2 * HOUR)
    first = next(heard(System.GEOSAR, epirb))
    doppler = next(each for each in heard(System.LEOSAR, epirb) if _is_of(each, good_pass))
    doa = next(filter(_has_good_doa, heard(System.MEOSAR, epirb, after=doppler.last)))
    again = next(heard(System.GEOSAR, epirb, after=doa.last))
    abroad = next(filter(_has_good_doa, heard(System.MEOSAR, plb, after=plb.fix_time)))
    return [
        Scene(
            "Unlocated",
            "A French yacht's beacon goes off in the Bay of Biscay. A geostationary satellite "
            "hears it at once, but cannot tell where it is. Its country code says whom to tell.",
            writer.write(first, now),
            "Aw1",
            "SPOC-FR",
        ),
        Scene(
            "Located",
            "A low satellite passes. The Doppler shift gives two positions, one on each side of "
            "its track. Either may be the real one, so the authorities for both are told.",
            writer.write(doppler, now),
            "Aw2",
            "SPOC-FR",
        ),
        Scene(
            "Confirmed",
            f"{len(doa.satellites)} navigation satellites hear the same bursts. The differences "
            "of arrival (DOA) give one position, which agrees with one of the two. Everyone "
            "who was told before is told which.",
            writer.write(doa, now),
            "Aw5",
            "SPOC-FR",
        ),
        Scene(
            "Redundant",
            "The geostationary satellite reports the beacon again. The rescuers are busy, and "
            "this tells them nothing new.",
            writer.write(again, now),
            "Ct0",
            None,
        ),
        Scene(
            "Forwarded",
            "A hiker's beacon in Norway is heard, and sends its own GNSS position too. Norway "
            "is served by another MCC, so the alert is passed on.",
            writer.write(abroad, now),
            "Aw7",
            "NMCC",
        ),
    ]


def play(scene: Scene, daemon: LocalDaemon) -> tuple[Event, str]:
    """The daemon's decision, and the text that reached `scene.reaches`. Raises ProcessError."""
    with folder_outlet(daemon.in_folder) as send:
        send(scene.message)
    decision = daemon.wait_for_event("decided", origin=scene.message.name)
    texts = {sent["to"]: _delivered(daemon, sent) for sent in decision["sent"]}
    reached_the_right_place = scene.reaches in texts if scene.reaches else not texts
    if decision["action"] != scene.action or not reached_the_right_place:
        raise ProcessError(
            f"expected {scene.action} to {scene.reaches or 'nobody'}, but got "
            f"{decision['action']} to {', '.join(texts) or 'nobody'}: {decision['reason']}"
        )
    return decision, texts.get(scene.reaches, "")


def _delivered(daemon: LocalDaemon, sent: Event) -> str:
    file: Path = daemon.out_folder / sent["to"] / f"{MCC}_{sent['to']}_{sent['number']:05}.TXT"
    daemon.wait_for(file.name, file.exists)
    return file.read_text()


def _last_good_pass(position: Position, before: float) -> satellites.Pass:
    """Neither overhead nor on the horizon, so that the Doppler positions are sharp."""
    place = satellites.to_vector(position)
    seen = (
        each
        for low in satellites.LEO
        for each in satellites.passes(low, place, before - 12 * HOUR, before)
    )
    good = (each for each in seen if 4 < each.cross_track_degrees < 18)
    return max(good, key=lambda each: each.tca)


def _is_of(solution: Solution, seen: satellites.Pass) -> bool:
    return solution.satellites == (seen.satellite.number,) and abs(solution.first - seen.tca) < 1


def _has_good_doa(solution: Solution) -> bool:
    return isinstance(solution.location, Fix) and solution.location.major_km < 2.5
