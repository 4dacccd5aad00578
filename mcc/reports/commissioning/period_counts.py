"""Reads the period once, and keeps every count that Annex D needs."""

from collections import Counter
from datetime import date, timedelta

from mcc.core.outcome import Purpose
from mcc.distribution.addressing.authorities import SECURITY_AUTHORITY, SPOC
from mcc.messages.sit_numbers import SUBJECTS
from mcc.monitoring.message_traffic import transmit_time
from mcc.monitoring.period import Period
from mcc.reports.commissioning.integrity import Integrity
from mcc.reports.commissioning.running_counts import (
    DAY,
    Losses,
    Outages,
    Result,
    Timeliness,
    unknown,
)
from mcc.reports.commissioning.sit_counts import SitCounts
from mcc.reports.report_parts import Request
from mcc.store.decisions import Output
from mcc.store.journal import Record
from mcc.store.shelf_queries import WITHDRAWN
from sid_formats import Message

SYSTEM_SITS = frozenset({*range(215, 218), *range(415, 606)})
SYSTEM_MESSAGES_A_DAY = 15
QMS_DAYS = 3
ARCHIVE_DAYS = 30
CLOCK_TOLERANCE = timedelta(seconds=25)
"""Annex D 5.7.3. A message that is stamped further ahead than this cannot be timed."""


class Evidence:
    def __init__(self, request: Request) -> None:
        self._period, self._now = request.period, request.now
        self._centre = request.period.centre
        self.from_luts = Timeliness(timedelta(minutes=10))
        self.to_mccs = Timeliness(timedelta(minutes=15))
        self.processing = Timeliness(timedelta(minutes=15))
        self.lost_from_luts, self.lost_from_mccs = Losses(), Losses()
        self.mcc_links, self.spoc_links = Outages(99), Outages(95)
        self.integrity = Integrity(self._centre.formats)
        self.sits = SitCounts()
        self._system_messages: Counter[date] = Counter()
        self._qms_days: set[date] = set()
        for record in self._period.records():
            self._add(record)

    def _add(self, record: Record) -> None:
        message = self._period.parsed(record) if record.kind == "message" else None
        self.sits.add(record, corrupt=message is None)
        if message:
            self._add_received(record, message)
        outputs = [output for verdict in record.verdicts for output in verdict.sent]
        for output in outputs:
            self._add_sent(record, output)
        for seen in self._period.observations_of(record) if outputs else ():
            self.integrity.add(seen)

    def _add_received(self, record: Record, message: Message) -> None:
        header, sent = message.header, transmit_time(message, record.processed_at)
        if message.sit in SUBJECTS:
            self.processing.add(record.processed_at - record.received_at)
        if message.sit in SYSTEM_SITS:
            self._system_messages[record.processed_at.date()] += 1
        if header["sender"] == self._centre.id:
            return
        from_mcc = self._centre.network.mcc_with_id(header["sender"]) is not None
        numbers = int(header["number"]), int(header["original_number"])
        losses = self.lost_from_mccs if from_mcc else self.lost_from_luts
        losses.add(header["sender"], *numbers, sent or record.received_at)
        if not from_mcc and sent and sent - record.received_at <= CLOCK_TOLERANCE:
            self.from_luts.add(record.received_at - sent)

    def _add_sent(self, record: Record, output: Output) -> None:
        if output.link == WITHDRAWN:
            return
        start, end = record.processed_at, output.delivered_at or self._now
        end_in_period = min(end, self._period.until or end)
        if output.to in self._centre.network.mccs:
            self.mcc_links.add(output.to, start, end_in_period)
            # One that still waits counts as soon as it is late.
            if output.delivered_at or end - start > self.to_mccs.limit:
                self.to_mccs.add(end - start)
        elif output.to.startswith((SPOC, SECURITY_AUTHORITY)):
            self.spoc_links.add(output.to, start, end_in_period)
        if output.delivered_at and output.sit in SYSTEM_SITS:
            self._system_messages[end.date()] += 1
        if output.delivered_at and output.purpose == Purpose.QMS:
            self._qms_days.add(end.date())

    def system_capacity(self) -> Result:
        """Light traffic is no failure of capacity."""
        most = max(self._system_messages.values(), default=0)
        if most < SYSTEM_MESSAGES_A_DAY:
            return unknown(f"the busiest day had {most}, too few to show it")
        return Result(most, True, "Received and sent on the busiest day.")

    def qms_days(self) -> Result:
        runs: dict[date, int] = {}
        for day in sorted(self._qms_days):
            runs[day] = runs.get(day - DAY, 0) + 1
        if (longest := max(runs.values(), default=0)) < QMS_DAYS:
            return unknown(f"the longest run of days with such data is {longest}")
        return Result(longest, True, "Days in a row with data for the nodal MCC.")

    def archive_depth(self) -> Result:
        """Of the whole archive, whatever the period."""
        kept = self._centre.settings.store.archive_days
        oldest = next(Period(self._centre, self._period.store).records(), None)
        days = (self._now - oldest.processed_at).days if oldest else 0
        if days < ARCHIVE_DAYS:
            return unknown(f"the archive is younger, and is set to keep {kept:g} days")
        return Result(days, True, "The age of the oldest record.")
