"""Simulated messages and commands for FMCC that leave something on each of the core's shelves."""

from datetime import UTC, datetime, timedelta
from random import Random

from mcc.beacon import Kind, Protocol
from mcc.distribution.geometry import Position
from mcc.network import Network
from mcc.settings import Settings
from mcc.simulator.beacons.activations import activate
from mcc.simulator.beacons.models import MODELS, Role
from mcc.simulator.luts.sit_writer import SitWriter
from mcc.simulator.luts.solving import solutions
from mcc.simulator.luts.stations import luts_of
from sid_formats import Formats

START = datetime(2025, 3, 10, 12, tzinfo=UTC)
USMCC = "3660"

ELEMENTS = (
    "1 38771U 12049A   25069.50000000  .00000000  00000-0  00000-0 0  999",
    "2 38771  98.7000 130.0000 0001000  90.0000   0.0000 14.2000000064512",
)


def alerts() -> list[str]:
    """The first few reports of one beacon of each sort, from the MCC's simulated LUTs."""
    settings, random, now = Settings(mcc="FMCC"), Random(1), START.timestamp()
    mcc = Network(settings.network).mccs["FMCC"]
    writer = SitWriter(Formats.load(settings.formats.folder), mcc)
    sorts = {
        (model.kind, model.protocol is Protocol.SECOND_GENERATION, model.return_link): model
        for model in MODELS
        if model.role in (Role.DISTRESS, Role.SECURITY) or model.protocol is Protocol.STANDARD_TEST
    }
    texts = []
    for place, model in enumerate(sorts.values()):
        in_flight = model.kind is Kind.ELT_DT
        start = now - (120 if in_flight else 7200)
        position = Position(44 + place / 4, place * 1.5)
        activation = activate(random, model, (227, 211)[place % 2], position, start, now)
        heard = [
            solution
            for lut in luts_of(mcc).values()
            for solution in solutions(lut, activation, random, noise=0)
            if solution.ready <= now
        ]
        # By turns the earliest report and the latest, so that each satellite system has some.
        heard.sort(key=lambda each: each.ready, reverse=not in_flight and place % 2 == 1)
        count = 6 if in_flight else 1 + place % 3
        texts += [writer.write(each, START).text for each in heard[:count]]
    return texts


def other_messages() -> list[str]:
    """Calibrations, an interferer, and after a gap in the numbers, a corrupt message."""
    side = "/+000/{}/090 200.0 001.0/50/00 000 0000/4/001.0 001.0"
    interferer = (
        "/121/2270/012/01",
        "/3661/+4/+12000.0 005.0 +00.00/25 069 1150 00.00/0",
        "/3/10.000/0000/01/0000 00",
        side.format("+46.500/+002.000"),
        side.format("+40.000/-004.000"),
    )
    return [
        _from_usmcc(1, "/417/2270/013/64512", "/25 069 1100 00.000/10000000.000"),
        _from_usmcc(2, "/510/2270/013", "/+00012.000/+00.000/25 069 1100"),
        _from_usmcc(3, *interferer),
        _from_usmcc(6, "/915/2270", "/A SIMULATED NARRATIVE", "QQQQ"),
        _from_usmcc(7, "/125/2270/012/01", "/CUT SHORT"),
    ]


def commands(hex_id: str) -> list[tuple[str, dict[str, object]]]:
    """`hex_id` is of a beacon that has a site."""
    until, earlier = START + timedelta(days=1), START - timedelta(hours=3)
    figure = {"lut": "2273", "satellite": 264, "measure": "geo_availability"}
    figures = [{**figure, "good": 70, "total": 72}]
    circle = {"latitude": 60, "longitude": -20, "radius_nm": 50}
    return [
        ("load-orbits", {"text": "\n".join(map(with_checksum, ELEMENTS))}),
        ("manoeuvre", {"satellite": 13, "start": until, "doppler_error_km": 11}),
        ("sarp-reactivated", {"satellite": 11}),
        ("register-beacons", {"entries": {hex_id: ["A SIMULATED BEACON"]}}),
        ("enter-tac", {"tac": 12000, "text": "HOMING 121.5 MHZ"}),
        ("request", {"to": "UKMCC", "until": until, **circle}),
        ("suppress", {"hex_id": "ADCD00800440401", "until": until}),
        ("force", {"hex_id": "9C62BE29630F1D0", "until": until}),
        ("start-backup", {"mcc": "ITMCC"}),
        ("end-backup", {"mcc": "ITMCC"}),
        ("start-backup", {"mcc": "GRMCC", "backup": "ITMCC"}),
        ("reroute", {"to": "SPOC-AT", "instead": "SPOC-CH"}),
        ("qms-assess", {"day": "2025-03-09", "part": "geo", "figures": figures}),
        ("suppress-positions", {"lut": "2272", "satellite": 10}),
        ("record-outcome", {"hex_id": hex_id, "outcome": "false-alert", "cause": "mishandling"}),
        ("record-population", {"year": 2024, "beacon_type": "EPIRB", "beacons": 1000}),
        ("record-downtime", {"lut": "2271", "start": earlier, "end": START}),
        ("undelivered", {"to": "SPOC-FR", "numbers": [1], "up_to": 1, "by": "daemon"}),
        ("spoc-test", {"to": "SPOC-FR"}),
    ]


def _from_usmcc(number: int, *lines: str) -> str:
    first = f"/{number:05} 00000/{USMCC}/{START:%y %j %H%M}"
    return "\r\n".join([first, *lines, "/LASSIT", "/ENDMSG", ""])


def with_checksum(line: str) -> str:
    return line + str(sum(int(each) if each.isdigit() else each == "-" for each in line) % 10)
