"""Runs a trial, and judges each activation once its traffic has ended."""

from collections.abc import Callable, Iterable, Iterator
from datetime import UTC, datetime, timedelta
from heapq import heappop, heappush
from itertools import count, islice
from pathlib import Path
from shutil import rmtree
from tempfile import mkdtemp
from weakref import finalize

from mcc.settings import Settings
from mcc.simulator.luts.sit_writer import SitWriter
from mcc.simulator.trial.atlas import Atlas
from mcc.simulator.trial.cases import Case, Report
from mcc.simulator.trial.conditions import Conditions
from mcc.simulator.trial.findings import Breach, Property
from mcc.simulator.trial.plans import Plan, Population
from mcc.simulator.trial.properties import LONGEST_TIMER
from mcc.simulator.trial.shifted_maps import settings_with_shifted_maps
from mcc.simulator.trial.summary import Summary
from mcc.simulator.world import Delivery, Hop, Links, World
from sid_formats import Formats

START = datetime(2026, 1, 1, tzinfo=UTC)
"""Fixed, so that a seed gives the same sky."""
SETTLING_TIME = LONGEST_TIMER + timedelta(hours=1)
PLAIN = Conditions()


class Trial:
    """Holds only the cases that are open. What grows in a long trial is the MCCs' own state."""

    def __init__(
        self, settings: Settings, seed: int, links: Links, conditions: Conditions = PLAIN
    ) -> None:
        own: dict[str, Settings] = {}
        if km := conditions.map_shift_km:
            folder = Path(mkdtemp(prefix="mcc-maps-"))
            finalize(self, rmtree, folder, ignore_errors=True)
            own = settings_with_shifted_maps(settings, km, seed, folder)
        self.atlas = Atlas.of(settings, *own.values())
        self.world = World(START, self, settings=settings, settings_of=own, links=links, seed=seed)
        self._conditions = conditions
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
        network, areas = self.atlas.network, self.atlas.areas
        population = Population(network, areas, self._seed, START.timestamp(), self._conditions)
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
            case = Case(plan.number, plan.activation, plan.again)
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
