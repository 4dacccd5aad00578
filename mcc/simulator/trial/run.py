"""Runs a trial, and judges each activation once its traffic has ended."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from heapq import heappop, heappush
from itertools import count, islice

from mcc.settings import Settings
from mcc.simulator.sit_writer import SitWriter
from mcc.simulator.trial.atlas import Atlas
from mcc.simulator.trial.case import Case, Report
from mcc.simulator.trial.findings import Breach, Cause, Property
from mcc.simulator.trial.population import Plan, Population
from mcc.simulator.trial.properties import CHECKS, LONGEST_TIMER
from mcc.simulator.world import Delivery, Hop, Links, World
from sid_formats import Formats

START = datetime(2026, 1, 1, tzinfo=UTC)
"""Fixed, so that a seed gives the same sky."""
SETTLING_TIME = LONGEST_TIMER + timedelta(hours=1)
EXAMPLES_KEPT = 5


@dataclass(slots=True)
class Tally:
    """Of one property. An activation counts once, as a failure if any breach has no cause."""

    checked: int = 0
    failures: int = 0
    failed: dict[int, str] = field(default_factory=dict)
    """The first few, by the activation's number."""
    excused: Counter[Cause] = field(default_factory=Counter)
    first_excused: dict[Cause, int] = field(default_factory=dict)

    @property
    def held(self) -> int:
        return self.checked - self.failures - self.excused.total()

    def add(self, number: int, breaches: list[Breach] | None) -> None:
        self.checked += breaches is not None
        if unexplained := [each.detail for each in breaches or () if each.cause is None]:
            self.failures += 1
            if len(self.failed) < EXAMPLES_KEPT:
                self.failed[number] = unexplained[0]
        elif causes := [each.cause for each in breaches or () if each.cause]:
            cause = max(causes, key=list(Cause).index)
            self.excused[cause] += 1
            self.first_excused[cause] = min(number, self.first_excused.get(cause, number))


@dataclass(slots=True)
class Summary:
    activations: Counter[str] = field(default_factory=Counter)
    lut_messages: int = 0
    mcc_messages: int = 0
    repeats: int = 0
    deliveries: Counter[str] = field(default_factory=Counter)
    """By the first part of the destination's name, such as SPOC."""
    longest_path: int = 0
    """In MCCs that one solution passed through."""
    tallies: dict[Property, Tally] = field(default_factory=lambda: {p: Tally() for p in Property})

    @property
    def passed(self) -> bool:
        return not any(tally.failures for tally in self.tallies.values())

    def add(self, case: Case, atlas: Atlas) -> None:
        self.activations[case.activation.model.name] += 1
        self.lut_messages += len(case.reports)
        self.mcc_messages += sum(len(hop.trail) > 1 and not hop.is_repeat for hop in case.hops)
        self.repeats += sum(hop.is_repeat for hop in case.hops)
        firsts = (each for each in case.deliveries if not each.is_repeat)
        self.deliveries.update(each.to.partition("-")[0] for each in firsts)
        self.longest_path = max([self.longest_path, *(len(hop.trail) for hop in case.hops)])
        for name, check in CHECKS.items():
            self.tallies[name].add(case.number, check(case, atlas))


class Trial:
    """Holds only the cases that are open, so that a long trial needs little more memory."""

    def __init__(self, settings: Settings, seed: int, links: Links) -> None:
        self.atlas = Atlas.of(settings)
        self.world = World(START, self, settings=settings, links=links, seed=seed)
        self._seed = seed
        formats = Formats.load(settings.formats.folder)
        self._writers = {
            name: SitWriter(formats, mcc) for name, mcc in self.world.network.mccs.items()
        }
        self._reports: list[tuple[float, int, Report]] = []
        self._order = count()
        self._open: dict[Case, datetime] = {}
        """With the time of the last thing known to happen in each."""
        self._by_id: dict[object, Case] = {}
        self._strays: list[str] = []

    def plans(self, activations: int) -> Iterator[Plan]:
        population = Population(self.atlas.network, self.atlas.areas, self._seed, START.timestamp())
        return islice(population, activations)

    def summarise(self, plans: Iterable[Plan], on_case: Callable[[Case], None]) -> Summary:
        summary = Summary()
        for case in self.cases(plans):
            summary.add(case, self.atlas)
            on_case(case)
        for stray in self._strays:
            summary.tallies[Property.QUIET].add(0, [Breach(stray)])
        return summary

    def cases(self, plans: Iterable[Plan]) -> Iterator[Case]:
        """Each when it is over."""
        for plan in plans:
            self.advance(plan.activation.start)
            case = Case(plan.number, plan.activation)
            case.reports += (Report(case, mcc, solution) for mcc, solution in plan.reports())
            self.open(case)
            yield from self._close(before=self.world.now - SETTLING_TIME)
        yield from self.finish()

    def open(self, case: Case) -> None:
        """Each of its reports will leave its LUT when it is ready."""
        for report in case.reports:
            heappush(self._reports, (report.solution.ready, next(self._order), report))
        last = max((each.solution.ready for each in case.reports), default=case.activation.end)
        self._open[case] = datetime.fromtimestamp(last, UTC)
        self._by_id[case.activation.hex_id] = case

    def finish(self) -> list[Case]:
        if self._reports:
            self.advance(max(self._reports)[0])
        self.world.run()
        cases, self._open = list(self._open), {}
        return cases

    def advance(self, until: float) -> None:
        while self._reports and self._reports[0][0] <= until:
            ready, _, report = heappop(self._reports)
            if (time := datetime.fromtimestamp(ready, UTC)) > self.world.now:
                self.world.run(time)
            message = self._writers[report.mcc].write(report.solution, self.world.now)
            self.world.inject(report.mcc, message.text, sender=message.lut, cause=report)
        self.world.run(datetime.fromtimestamp(until, UTC))

    def _close(self, before: datetime) -> Iterator[Case]:
        for case in [each for each, last in self._open.items() if last < before]:
            if not case.under_way:
                del self._open[case]
                self._by_id.pop(case.activation.hex_id, None)
                yield case

    def _case_of(self, cause: object) -> Case | None:
        return cause.case if isinstance(cause, Report) else self._by_id.get(cause)

    def _arrived(self, cause: object, time: datetime) -> Case | None:
        if case := self._case_of(cause):
            case.under_way -= 1
            self._open[case] = max(self._open[case], time)
        return case

    def departed(self, cause: object) -> None:
        if case := self._case_of(cause):
            case.under_way += 1

    def handled(self, hop: Hop) -> None:
        if case := self._arrived(hop.cause, hop.time):
            case.hops.append(hop)
        elif hop.sent or hop.failure:
            self._strays.append(f"{hop.mcc} acted on {hop.cause} after its traffic had ended.")

    def delivered(self, delivery: Delivery) -> None:
        if case := self._arrived(delivery.cause, delivery.time):
            case.deliveries.append(delivery)
