"""The counts of a trial, and its verdict."""

from collections import Counter
from dataclasses import dataclass, field

from mcc.simulator.trial.atlas import Atlas
from mcc.simulator.trial.cases import Case
from mcc.simulator.trial.findings import Breach, Cause, Property
from mcc.simulator.trial.properties import CHECKS, corrections

CORRECTED_PERCENT = 99
"""More than this share of corrections must arrive, by activation and by authority."""
FAMILIES = ("alert", "nocr", "return_link", "narrative")


@dataclass(slots=True)
class Tally:
    """Of one property. An activation counts once, as a failure if any breach has no cause."""

    checked: int = 0
    failures: int = 0
    failed: dict[int, str] = field(default_factory=dict)
    """By the activation's number."""
    excused: Counter[Cause] = field(default_factory=Counter)
    first_excused: dict[Cause, int] = field(default_factory=dict)

    @property
    def held(self) -> int:
        return self.checked - self.failures - self.excused.total()

    def add(self, number: int, breaches: list[Breach] | None) -> None:
        self.checked += breaches is not None
        if unexplained := [each.detail for each in breaches or () if each.cause is None]:
            self.failures += 1
            self.failed[number] = unexplained[0]
        elif causes := [each.cause for each in breaches or () if each.cause]:
            cause = max(causes, key=list(Cause).index)
            self.excused[cause] += 1
            self.first_excused[cause] = min(number, self.first_excused.get(cause, number))


@dataclass(slots=True)
class Summary:
    activations: Counter[str] = field(default_factory=Counter)
    lut_messages: int = 0
    damaged_messages: int = 0
    """Of those from LUTs."""
    mcc_messages_by_family: dict[str, int] = field(
        default_factory=lambda: dict.fromkeys(FAMILIES, 0)
    )
    repeats: int = 0
    deliveries: Counter[str] = field(default_factory=Counter)
    """By the first part of the destination's name, such as SPOC."""
    alarms: Counter[str] = field(default_factory=Counter)
    longest_path: int = 0
    """In MCCs that one solution passed through."""
    authorities_misled: int = 0
    authorities_put_right: int = 0
    tallies: dict[Property, Tally] = field(default_factory=lambda: {p: Tally() for p in Property})

    @property
    def mcc_messages(self) -> int:
        return sum(self.mcc_messages_by_family.values())

    @property
    def passed(self) -> bool:
        return all(map(self.passes, self.tallies))

    def passes(self, name: Property) -> bool:
        tally = self.tallies[name]
        if name is not Property.CORRECTED or not tally.failures:
            return not tally.failures
        shares = (tally.held, tally.checked), (self.authorities_put_right, self.authorities_misled)
        return all(100 * held > CORRECTED_PERCENT * checked for held, checked in shares)

    def add(self, case: Case, atlas: Atlas) -> None:
        self.activations[case.activation.model.name] += 1
        self.lut_messages += len(case.reports)
        self.damaged_messages += sum(each.is_damaged for each in case.reports)
        for hop in case.hops:
            self.repeats += hop.is_repeat
            self.alarms.update(each.kind for each in hop.alarms)
            self.longest_path = max(self.longest_path, len(hop.trail))
            if len(hop.trail) > 1 and hop.sit and not hop.is_repeat:
                self.mcc_messages_by_family[family_of(hop.sit)] += 1
        firsts = (each for each in case.deliveries if not each.is_repeat)
        self.deliveries.update(each.to.partition("-")[0] for each in firsts)
        for _, is_put_right in corrections(case, atlas):
            self.authorities_misled += 1
            self.authorities_put_right += is_put_right
        for name, check in CHECKS.items():
            self.tallies[name].add(case.number, check(case, atlas))


def family_of(sit: int) -> str:
    if sit in (132, 133, 136, 137, 332, 336, 337):
        return "nocr"
    if sit in (134, 135, 138, 139, 334, 338, 339):
        return "return_link"
    return "narrative" if sit >= 600 else "alert"
