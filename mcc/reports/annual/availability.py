"""MCC and LUT availability (A.003 6.3.3).

The archive cannot tell a quiet hour from an outage. So availability rests on the downtime that
operators record, and the archive's silences stand beside it as a check.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from mcc.core.commands.annual_facts import DOWNTIMES, Downtime
from mcc.monitoring.period import Period
from mcc.reports.report_parts import Cell, NotAvailable, Part, Table, ratio
from mcc.store.journal import Record, everything_on

HOUR = timedelta(hours=1)


@dataclass(slots=True)
class _Traffic:
    last: datetime
    messages: int = 0
    silence: timedelta = timedelta()
    silent_from: datetime | None = None

    def reach(self, time: datetime) -> None:
        if time - self.last > self.silence:
            self.silence, self.silent_from = time - self.last, self.last
        self.last = max(self.last, time)


class Availability:
    def __init__(self, period: Period, end: datetime) -> None:
        centre = period.centre
        self._store, self._mcc = period.store, centre.name
        self._start, self._end = period.since, end
        self._kinds = {centre.name: "MCC"}
        self._kinds |= {e.id: e.kind for e in centre.network.mccs[centre.name].luts if e.id}
        self._kinds |= {id_: e.kind.upper() for id_, e in centre.settings.luts.items() if e.kind}
        self._mcc_ids = {mcc.id for mcc in centre.network.mccs.values()}
        self._traffic: dict[str, _Traffic] = {}

    def add(self, record: Record) -> None:
        self._start = self._start or record.processed_at
        if record.kind != "message":
            return
        names, sender = [self._mcc], record.sender
        # A corrupt message's sender may be no sender at all.
        if sender and sender not in self._mcc_ids and not record.refusal:
            names.append(sender)
        for name in names:
            traffic = self._traffic.setdefault(name, _Traffic(self._start))
            traffic.reach(record.processed_at)
            traffic.messages += 1

    def parts(self) -> Iterator[Part]:
        start = min(self._start or self._end, self._end)
        downtimes: dict[str, list[Downtime]] = defaultdict(list)
        for _, each in everything_on(self._store, DOWNTIMES):
            if each.start < self._end and (each.end > start or each.start >= start):
                downtimes[each.equipment].append(each)
        luts = sorted({*self._kinds, *self._traffic, *downtimes} - {self._mcc})
        yield Table(
            "availability",
            "1.2.1 and 1.2.3 LUT and MCC availability",
            (
                *("Equipment", "Kind", "Required (h)", "Downtime (h)", "Availability (%)"),
                *("Messages", "Longest silence (h)", "Silent from"),
            ),
            [self._row(name, start, downtimes[name]) for name in (self._mcc, *luts)],
            "Downtime is as the operators recorded it. A silence in the archive may be an outage"
            " that is still to be recorded, or only a quiet time.",
        )
        yield Table(
            "downtime",
            "1.2.2 and 1.2.4 Recorded downtime",
            ("Equipment", "Start", "End", "Hours", "Why"),
            [
                (e.equipment, e.start, e.end, round((e.end - e.start) / HOUR, 2), e.why)
                for its_own in downtimes.values()
                for e in its_own
                if e.end > e.start
            ],
        )

    def _row(self, name: str, start: datetime, downtimes: list[Downtime]) -> Sequence[Cell]:
        required = (self._end - start) / HOUR
        figures: Sequence[Cell] = [NotAvailable("no downtime record")] * 2
        if downtimes:
            down = _covered(downtimes, start, self._end) / HOUR
            figures = round(down, 2), ratio(100 * (required - down), required, "no period", 3)
        heard: Sequence[Cell] = 0, None, None
        if traffic := self._traffic.get(name):
            traffic.reach(self._end)
            heard = traffic.messages, round(traffic.silence / HOUR, 2), traffic.silent_from
        return name, self._kinds.get(name, "LUT"), round(required, 2), *figures, *heard


def _covered(downtimes: list[Downtime], start: datetime, end: datetime) -> timedelta:
    """Within the period, and with overlaps counted once."""
    covered, reached = timedelta(), start
    for each in sorted(downtimes, key=lambda each: each.start):
        first, last = max(each.start, reached), min(each.end, end)
        if last > first:
            covered, reached = covered + (last - first), last
    return covered
