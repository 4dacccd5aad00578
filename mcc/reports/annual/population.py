"""The registration rate and the beacon population (A.003 6.4, Annex A 1.3)."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from mcc.core.commands.annual_facts import POPULATIONS
from mcc.monitoring.period import Period
from mcc.reports.annual.ledger import TEST, Tally, own_codes
from mcc.reports.report_parts import Cell, NotAvailable, Part, Table, ratio
from mcc.store.journal import everything_on

TYPES = ("EPIRB", "ELT", "PLB", "SSAS")
LOWEST_BELIEVED_PERCENT = 40
STANDARD_PERCENT = 70.0

NO_REGISTER = NotAvailable("the register holds none of this type")

Count = int | NotAvailable


def total(counts: Iterable[Count]) -> Count:
    """A sum with a term missing would pass for the whole."""
    terms = list(counts)
    known = [each for each in terms if isinstance(each, int)]
    return sum(known) if len(known) == len(terms) else NotAvailable("a type has no figure")


def percent(part: Count, whole: Count, reason: str) -> float | NotAvailable:
    if isinstance(part, NotAvailable):
        return part
    return whole if isinstance(whole, NotAvailable) else ratio(100 * part, whole, reason, 2)


class Census:
    def __init__(self, period: Period, year: int, tally: Tally, register: Counter[str]) -> None:
        self._tally, self._register, self._year = tally, register, year
        self._codes = ", ".join(map(str, sorted(own_codes(period.centre))))
        given = [each for _, each in everything_on(period.store, POPULATIONS) if each.year == year]
        self._given = {each.beacon_type: each.beacons for each in given if not each.model}
        self.models = {(e.model, e.beacon_type, e.method): e for e in given if e.model}

    def population(self, kind: str) -> Count:
        registered = self._in_register(kind)
        if isinstance(registered, NotAvailable):
            return registered
        return round(100 * registered / self._rate(kind)[0])

    def parts(self) -> Iterator[Part]:
        columns = ("Beacon type", "Detections", "Registered", "Registration rate (%)")
        yield Table(
            "registered",
            "1.3.1a Detected beacons that are registered",
            columns,
            self._registered_rows(uncorroborated=False),
            f"Activations with the country codes {self._codes}, less uncorroborated MEOSAR"
            " alerts, against this MCC's register as it is now.",
        )
        yield Table(
            "registered-uncorroborated",
            "1.3.1b The same, for uncorroborated MEOSAR alerts",
            columns,
            self._registered_rows(uncorroborated=True),
        )
        yield Table(
            "population",
            "1.3.2 National beacon population",
            ("Beacon type", "In the register", "Rate (%)", "Rate is", "Population", "Unregistered"),
            self._population_rows(),
            f"A figure from record-population for {self._year} outranks this MCC's register."
            " The standard 70% stands in for a rate that is unknown or under 40%.",
        )

    def _in_register(self, kind: str) -> Count:
        absent = NotAvailable("no population")
        return self._given.get(kind, self._register[kind] or absent)

    def _detected(self, kind: str, *, uncorroborated: bool) -> tuple[int, Count]:
        """How many were, and how many of those are registered."""
        found = {
            each: count
            for each, count in self._tally.items()
            if each.own and each.beacon_type == kind and each.uncorroborated == uncorroborated
        }
        registered = sum(count for each, count in found.items() if each.registered)
        is_kept = registered or self._register[kind]
        return sum(found.values()), registered if is_kept or not found else NO_REGISTER

    def _rate(self, kind: str) -> tuple[float, str]:
        detected, registered = self._detected(kind, uncorroborated=False)
        rate = 100 * registered / detected if detected and isinstance(registered, int) else 0
        if rate < LOWEST_BELIEVED_PERCENT:
            return STANDARD_PERCENT, "standard"
        return rate, "calculated"

    def _registered_rows(self, *, uncorroborated: bool) -> Iterator[Sequence[Cell]]:
        rows = {kind: self._detected(kind, uncorroborated=uncorroborated) for kind in TYPES}
        rows["Total"] = sum(r[0] for r in rows.values()), total(r[1] for r in rows.values())
        for name, (detected, registered) in rows.items():
            yield name, detected, registered, percent(registered, detected, "none detected")

    def _population_rows(self) -> Iterator[Sequence[Cell]]:
        for kind in TYPES:
            registered, population = self._in_register(kind), self.population(kind)
            rate, origin = self._rate(kind)
            rest = _unregistered(population, registered)
            yield kind, registered, round(rate, 2), origin, population, rest
        tests = self._in_register(TEST)
        yield "Test", tests, None, None, tests, None
        registered = total(map(self._in_register, TYPES))
        population = total(map(self.population, TYPES))
        overall = percent(registered, population, "no beacons")
        rest = _unregistered(population, registered)
        yield "Total, less test", registered, overall, None, population, rest


def _unregistered(population: Count, registered: Count) -> Count:
    if isinstance(population, int) and isinstance(registered, int):
        return population - registered
    return population
