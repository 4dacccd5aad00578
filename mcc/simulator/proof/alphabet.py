"""The alerts from which the sequences are made, as a LUT writes them."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime
from random import Random

from mcc.beacon import Kind, Protocol
from mcc.beacon.fgb.frame import bits
from mcc.distribution.alert import System
from mcc.network import Mcc
from mcc.simulator.beacons.activations import activate
from mcc.simulator.beacons.models import MODELS, Model, Role
from mcc.simulator.luts.reception import Reception
from mcc.simulator.luts.sit_writer import SitWriter
from mcc.simulator.luts.solving import DopplerFix, Fix, Lut, Solution
from mcc.simulator.proof.scenes import PLACES
from sid_formats import Formats

NOW = datetime(2026, 1, 1, 12, tzinfo=UTC)
"""The clock stands still, so that states can be equal. Every detection is a few minutes old."""
_START = NOW.timestamp() - 300
_LUT_ID = "9991"
_A_PARITY_BIT = bits(100).mask


@dataclass(frozen=True, slots=True)
class Letter:
    """Each is a beacon event of its own. The same one twice is one event that two LUTs report."""

    name: str
    system: System
    computed: tuple[str, ...] = ()
    encoded: str | None = None
    is_lone: bool = False
    is_damaged: bool = False

    @property
    def places(self) -> tuple[str, ...]:
        usable = (self.encoded,) if self.encoded and not self.is_damaged else ()
        return (*self.computed, *usable)


_GEO, _LEO, _MEO = System.GEOSAR, System.LEOSAR, System.MEOSAR
LETTERS = {
    each.name: each
    for each in (
        Letter("unlocated", _GEO),
        Letter("encoded west", _GEO, encoded="west"),
        Letter("Doppler west and far", _LEO, ("west", "far")),
        Letter("DOA east", _MEO, ("east",)),
        Letter("DOA far", _MEO, ("far",)),
        Letter("DOA east, encoded west", _MEO, ("east",), "west"),
        Letter("DOA far, encoded west", _MEO, ("far",), "west"),
        Letter("lone burst", _MEO, is_lone=True),
        Letter("lone burst, encoded west", _MEO, encoded="west", is_lone=True),
        Letter("damaged, DOA west", _MEO, ("west",), "west", is_damaged=True),
    )
}


@dataclass(frozen=True, slots=True)
class Beacon:
    model: Model
    letters: tuple[str, ...]


def _beacon(letters: str, **wanted: object) -> Beacon:
    wanted = {"role": Role.DISTRESS, "return_link": False, **wanted}
    model = next(m for m in MODELS if all(getattr(m, key) == wanted[key] for key in wanted))
    return Beacon(model, tuple(letters.split("; ")) if letters else tuple(LETTERS))


_FEW = "unlocated; encoded west; DOA far; lone burst, encoded west; damaged, DOA west"
BEACONS = {
    "EPIRB": _beacon("", protocol=Protocol.STANDARD_MMSI),
    "ELT(DT)": _beacon(f"{_FEW}; DOA east", protocol=Protocol.ELT_DT),
    "ship security": _beacon(f"{_FEW}; DOA east", role=Role.SECURITY),
    "second generation": _beacon(
        "unlocated; DOA east; lone burst, encoded west; damaged, DOA west",
        is_second_generation=True,
        kind=Kind.EPIRB,
    ),
    "test": _beacon(_FEW, role=Role.TEST, protocol=Protocol.STANDARD_TEST),
    "return link test": _beacon(
        "unlocated; DOA east, encoded west; damaged, DOA west",
        role=Role.TEST,
        protocol=Protocol.RLS,
        return_link=True,
    ),
}


def sit_text(letter: Letter, model: Model, country: int, formats: Formats, to: Mcc) -> str:
    place = list(LETTERS).index(letter.name)
    time = _START + 60 + 10 * place
    beacon = activate(Random(1), model, country, PLACES[letter.encoded or "west"], _START, time)
    beacon = replace(
        beacon, fix_time=_START if letter.encoded else time + 1, acknowledged=None, km_a_second=0
    )
    message = beacon.message_at(time)
    if letter.is_damaged and not model.is_second_generation:
        message = f"{int(message, 16) ^ _A_PARITY_BIT:030X}"
    fixes = [Fix(PLACES[each], 0, 2, 1) for each in letter.computed]
    first_satellite = {_GEO: 264, _LEO: 12, _MEO: 401 + 3 * place}[letter.system]
    is_single = letter.is_lone or letter.system is not _MEO
    solution = Solution(
        lut=Lut(_LUT_ID, "LUT", letter.system, PLACES["west"]),
        activation=beacon,
        reception=Reception(message, is_damaged=letter.is_damaged),
        satellites=tuple(range(first_satellite, first_satellite + (1 if is_single else 3))),
        first=time if is_single else time - 50,
        last=time,
        bursts=1 if letter.is_lone else 4,
        ready=time,
        bias_hz=beacon.bias_hz,
        location=DopplerFix(fixes[0], fixes[1], 60, 10, 0)
        if letter.system is _LEO
        else next(iter(fixes), None),
    )
    return SitWriter(formats, to).write(solution, NOW).text
