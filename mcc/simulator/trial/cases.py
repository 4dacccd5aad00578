"""One beacon: the truth, what the LUTs made of it, and all that the network then did."""

from dataclasses import dataclass, field
from itertools import takewhile

from mcc.beacon import decode
from mcc.distribution.addressing.authorities import SECURITY_AUTHORITY, SPOC
from mcc.distribution.alert import System
from mcc.distribution.geometry import Position, distance_km
from mcc.simulator.beacons.activations import Activation
from mcc.simulator.luts.solving import DopplerFix, Fix, Solution
from mcc.simulator.trial.notice import Notice
from mcc.simulator.world import Delivery, Hop

AUTHORITIES = (SPOC, SECURITY_AUTHORITY)
"""How their names begin."""


@dataclass(eq=False, slots=True)
class Case:
    number: int
    activation: Activation
    again: Activation | None = None
    """The same beacon, the next day."""
    reports: list["Report"] = field(default_factory=list)
    hops: list[Hop] = field(default_factory=list)
    deliveries: list[Delivery] = field(default_factory=list)
    under_way: int = 0
    """Messages that have left and not arrived."""

    @property
    def activations(self) -> tuple[Activation, ...]:
        return (self.activation, self.again) if self.again else (self.activation,)

    def reports_of(self, activation: Activation) -> list["Report"]:
        return [each for each in self.reports if each.activation is activation]

    def hops_of(self, activation: Activation) -> list[Hop]:
        reports = set(self.reports_of(activation))
        return [hop for hop in self.hops if hop.cause in reports]

    def notices_of(self, activation: Activation) -> list[Notice]:
        """By their detect times, for one activation's report may bring out another's position."""
        at_authorities = (each for each in self.deliveries if each.to.startswith(AUTHORITIES))
        notices = (Notice.read(each) for each in at_authorities if each.sit == 185)
        return [each for each in notices if self._nearest(each.detected) is activation]

    def _nearest(self, time: float) -> Activation:
        return min(self.activations, key=lambda each: abs(time - (each.start + each.end) / 2))

    def hops_before(self, hop: Hop) -> list[Hop]:
        """At the same MCC."""
        earlier = takewhile(lambda each: each is not hop, self.hops)
        return [each for each in earlier if each.mcc == hop.mcc]

    def known_at(self, hop: Hop) -> list["Report"]:
        """The reports that had reached the MCC before."""
        return [each.cause for each in self.hops_before(hop) if isinstance(each.cause, Report)]


@dataclass(frozen=True, eq=False, slots=True)
class Report:
    """One message from a LUT. It is the cause of every hop that follows from it."""

    case: Case
    mcc: str
    solution: Solution

    @property
    def activation(self) -> Activation:
        return self.solution.activation

    @property
    def truth(self) -> Position:
        return self.activation.position_at(self.solution.last)

    @property
    def message(self) -> str:
        return self.solution.reception.message

    @property
    def is_damaged(self) -> bool:
        return self.solution.reception.is_damaged

    @property
    def computed(self) -> tuple[Position, ...]:
        match self.solution.location:
            case DopplerFix(a=a, b=b):
                return (a.position, b.position)
            case Fix(position=position):
                return (position,)
        return ()

    def positions_within(self, km: float) -> list[Position]:
        """Of the truth. Nothing is read from a damaged message."""
        own = decode(self.message).position if self.message and not self.is_damaged else None
        encoded = [Position(own.latitude, own.longitude)] if own else []
        return [each for each in (*self.computed, *encoded) if distance_km(each, self.truth) <= km]

    @property
    def detection(self) -> tuple[float, float, tuple[int, ...]]:
        """Equal for two LUTs that heard the same bursts through the same satellites."""
        return self.solution.first, self.solution.last, self.solution.satellites

    @property
    def is_single_meosar_burst(self) -> bool:
        """Through a single satellite too (A.001 4.2.1.4)."""
        solution = self.solution
        is_single = solution.bursts == len(solution.satellites) == 1
        return is_single and solution.lut.system is System.MEOSAR

    @property
    def arrivals(self) -> list[Hop]:
        """The first at each MCC that it reached."""
        first: dict[str, Hop] = {}
        for hop in self.case.hops:
            if hop.cause is self:
                first.setdefault(hop.mcc, hop)
        return list(first.values())
