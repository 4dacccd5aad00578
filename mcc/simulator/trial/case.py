"""One activation: the truth, what the LUTs made of it, and all that the network then did."""

import re
from dataclasses import dataclass, field

from mcc.beacon import decode
from mcc.distribution.addressing.authorities import SECURITY_AUTHORITY, SPOC
from mcc.distribution.alert import System
from mcc.distribution.geometry import Position, distance_km
from mcc.simulator.activations import Activation
from mcc.simulator.luts import DopplerFix, Fix, Solution
from mcc.simulator.world import Delivery, Hop

RIGHT_KM = 20
"""A position this near the truth locates the beacon. It is the match distance of A.001 4.2.2."""
WRONG_KM = 40
"""A position farther than this is wrong: it could not even match one that is right."""

_ANGLE = r"(\d{2,3}) (\d\d\.\d+) ?([NSEW])"
_POSITION = re.compile(rf"^ *(\w[\w ]*?) +- +{_ANGLE} +{_ANGLE}", re.MULTILINE)
_CONFIRMED_LABELS = ("MCC REFERENCE", "CONFIRMED")


@dataclass(eq=False, slots=True)
class Case:
    number: int
    activation: Activation
    reports: list["Report"] = field(default_factory=list)
    hops: list[Hop] = field(default_factory=list)
    deliveries: list[Delivery] = field(default_factory=list)
    under_way: int = 0
    """Messages that have left and not arrived."""

    def at_authorities(self) -> list[Delivery]:
        return [each for each in self.deliveries if each.to.startswith((SPOC, SECURITY_AUTHORITY))]

    def notices(self) -> list["Notice"]:
        return [Notice.read(each) for each in self.at_authorities() if each.sit == 185]


@dataclass(frozen=True, eq=False, slots=True)
class Report:
    """One message from a LUT. It is the cause of every hop that follows from it."""

    case: Case
    mcc: str
    solution: Solution

    @property
    def truth(self) -> Position:
        return self.case.activation.position_at(self.solution.last)

    @property
    def computed(self) -> tuple[Position, ...]:
        match self.solution.location:
            case DopplerFix(a=a, b=b):
                return (a.position, b.position)
            case Fix(position=position):
                return (position,)
        return ()

    @property
    def positions(self) -> tuple[Position, ...]:
        message, is_damaged, _ = self.solution.reception
        unusable = not message or (is_damaged and self.case.activation.model.is_second_generation)
        own = None if unusable else decode(message).position
        return (*self.computed, Position(own.latitude, own.longitude)) if own else self.computed

    @property
    def right_positions(self) -> list[Position]:
        truth = self.truth
        return [each for each in self.positions if distance_km(each, truth) <= RIGHT_KM]

    @property
    def is_damaged(self) -> bool:
        return self.solution.reception.is_damaged

    @property
    def is_single_meosar_burst(self) -> bool:
        """Through a single satellite too (A.001 4.2.1.4)."""
        solution = self.solution
        is_single = solution.bursts == len(solution.satellites) == 1
        return is_single and solution.lut.system is System.MEOSAR

    @property
    def hops(self) -> list[Hop]:
        return [hop for hop in self.case.hops if hop.cause is self]


@dataclass(frozen=True, slots=True)
class Notice:
    """A SIT 185, as the authority reads it."""

    delivery: Delivery
    is_nocr: bool
    positions: tuple[Position, ...]
    """All that it gives, the confirmed one included."""
    confirmed: Position | None

    @property
    def to(self) -> str:
        return self.delivery.to

    @classmethod
    def read(cls, delivery: Delivery) -> "Notice":
        labelled = {
            label: Position(_degrees(*parts[:3]), _degrees(*parts[3:]))
            for label, *parts in _POSITION.findall(delivery.text)
        }
        confirmed = next((labelled[each] for each in _CONFIRMED_LABELS if each in labelled), None)
        is_nocr = "NOTIFICATION OF COUNTRY" in delivery.text
        return cls(delivery, is_nocr, tuple(labelled.values()), confirmed)


def _degrees(whole: str, minutes: str, hemisphere: str) -> float:
    return (int(whole) + float(minutes) / 60) * (-1 if hemisphere in "SW" else 1)
