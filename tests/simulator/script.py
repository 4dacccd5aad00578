"""One beacon whose LUT reports are written out by hand, and run across the network."""

from dataclasses import replace
from random import Random

from mcc.beacon import Kind, Protocol
from mcc.distribution.alert import System
from mcc.distribution.geometry import Position, distance_km, midpoint, travel
from mcc.settings import Settings
from mcc.simulator.beacons.activations import activate
from mcc.simulator.beacons.models import MODELS, Role
from mcc.simulator.luts.reception import Reception
from mcc.simulator.luts.solving import DopplerFix, Fix, Solution
from mcc.simulator.luts.stations import luts_of
from mcc.simulator.trial.atlas import Atlas
from mcc.simulator.trial.cases import Case, Report
from mcc.simulator.trial.properties import CHECKS
from mcc.simulator.trial.trial import START, Trial
from mcc.simulator.world import Links

FRANCE, SWEDEN, PANAMA, AUSTRALIA, BRAZIL = 227, 265, 351, 503, 710
PARIS = Position(48.9, 2.4)
MADRID = Position(40.4, -3.7)
OSLO = Position(59.9, 10.8)
ROME = Position(41.9, 12.5)
ALGIERS = Position(36.5, 3.0)


def model(**wanted):
    wanted = {"role": Role.DISTRESS, "return_link": False, **wanted}
    return next(m for m in MODELS if all(getattr(m, key) == wanted[key] for key in wanted))


EPIRB = model(has_gnss=False)
GNSS_EPIRB = model(protocol=Protocol.STANDARD_MMSI)
SHIP_SECURITY = model(role=Role.SECURITY)
TEST_BEACON = model(role=Role.TEST, protocol=Protocol.STANDARD_TEST)
RLS_PLB = model(return_link=True, protocol=Protocol.RLS)
SGB = model(is_second_generation=True, kind=Kind.EPIRB)
ELT_DT = model(protocol=Protocol.ELT_DT)


def astride_the_pyrenees(km=3):
    """Two places, so far north and south of the border between France and Spain."""
    atlas, north, south = Atlas.of(Settings()), Position(44, 0), Position(41, 0)
    while distance_km(north, south) > 0.1:
        middle = midpoint(north, south)
        north, south = (middle, south) if atlas.at(middle) == {"SPOC-FR"} else (north, middle)
    return travel(north, 0, km), travel(south, 180, km)


class Script:
    """Times are minutes from activation. Links are perfect, and a report leaves when it is made."""

    def __init__(self, model, country, position, settings=None, seconds=86400, **changes):
        self.trial = Trial(settings or Settings(), seed=1, links=Links())
        self.world = self.trial.world
        start = START.timestamp()
        beacon = activate(Random(1), model, country, position, start, start + seconds)
        self.case = Case(1, replace(beacon, **{"fix_time": start, "acknowledged": None, **changes}))

    def doppler(self, mcc, minute, a, b, satellite=10, **more):
        fix = DopplerFix(Fix(a, 0, 3, 1), Fix(b, 0, 3, 1), 60, 10, 0)
        return self._report(mcc, System.LEOSAR, minute, (satellite,), fix, **more)

    def meo(self, mcc, minute, doa=None, satellites=(401, 402, 403), **more):
        return self._report(
            mcc, System.MEOSAR, minute, satellites, doa and Fix(doa, 0, 2, 1), **more
        )

    def geo(self, mcc, minute, **more):
        return self._report(mcc, System.GEOSAR, minute, (264,), None, **more)

    def _report(
        self, mcc, system, minute, satellites, location, *, gnss=True, bursts=4, sent=None, flip=0
    ):
        """`flip` is the number of a first-generation bit that arrives wrong."""
        beacon = self.case.activations[-1]
        time = beacon.start + minute * 60
        message = (beacon if gnss else replace(beacon, fix_time=time + 1)).message_at(time)
        if flip:
            message = f"{int(message, 16) ^ 1 << 144 - flip:030X}"
        solution = Solution(
            lut=luts_of(self.world.network.mccs[mcc])[system],
            activation=beacon,
            reception=Reception(message, is_damaged=bool(flip)),
            satellites=satellites,
            first=time - 50 * (bursts - 1) if system is System.MEOSAR else time,
            last=time,
            bursts=bursts,
            ready=beacon.start + (sent or minute) * 60,
            bias_hz=beacon.bias_hz,
            location=location,
        )
        self.case.reports.append(Report(self.case, mcc, solution))
        return self

    def next_day(self, position, hours=22):
        """From here on, reports are of a second activation, and minutes count from its start."""
        beacon, later = self.case.activation, hours * 3600
        self.case.again = replace(
            beacon, position=position, start=beacon.start + later, end=beacon.end + later
        )
        return self

    def run(self):
        self.trial.open(self.case)
        self.trial.finish()
        return self

    def between_mccs(self):
        return [tuple(hop.trail[-1]) for hop in self.case.hops if len(hop.trail) > 1]

    def delivered(self):
        return [tuple(delivery.trail[-1]) for delivery in self.case.deliveries]

    def texts_for(self, to):
        return [" ".join(each.text.split()) for each in self.case.deliveries if each.to == to]

    def breaches(self):
        """The cause of each, by property. None stands for a failure."""
        found = {name: check(self.case, self.trial.atlas) for name, check in CHECKS.items()}
        return {name: [each.cause for each in own] for name, own in found.items() if own}
