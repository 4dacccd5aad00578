"""What the formulas of one part and one day work on (A.003 2.3)."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from mcc.beacon import short_id
from mcc.core.centre import Centre
from mcc.core.qms.daily_figures import Part
from mcc.core.qms.days import DAY, start_of
from mcc.distribution.alert import Alert, System
from mcc.distribution.geometry import Position
from mcc.messages.sit_numbers import SUBJECTS
from mcc.monitoring.period import Observation, Period
from mcc.monitoring.qms.downtime import watch_of
from mcc.monitoring.qms.schedule import due_at
from mcc.settings.qms import Outage, ReferenceBeacon
from mcc.store import StoreReader
from mcc.store.journal import Record

_SYSTEMS = {"leo": System.LEOSAR, "geo": System.GEOSAR, "meo": System.MEOSAR}

# How long data is usually on its way. LEOSAR data waits on board for the LUT's next pass.
_UNDER_WAY = {"leo": timedelta(hours=3), "geo": timedelta(minutes=30), "meo": timedelta(minutes=30)}

_EDGE = timedelta(hours=1)
"""Read before the period too, for an event that lies across its start."""


@dataclass(frozen=True, slots=True)
class Reference:
    """A designated beacon."""

    hex_id: str
    settings: ReferenceBeacon
    stands_in_during: tuple[Outage, ...] | None
    """None unless it is an alternative."""

    @property
    def name(self) -> str:
        return self.settings.name or self.hex_id

    @property
    def position(self) -> Position:
        return Position(self.settings.latitude, self.settings.longitude)

    def is_used(self, start: datetime, end: datetime) -> bool:
        """Throughout that time (2.3.4)."""
        outages, needed = self.settings.outages, self.stands_in_during
        if any(each.since <= end and (not each.until or start < each.until) for each in outages):
            return False
        return needed is None or any(
            each.since <= start and (not each.until or end <= each.until) for each in needed
        )


class Survey:
    def __init__(self, centre: Centre, store: StoreReader, day: date, part: Part) -> None:
        self.centre, self.store, self._part = centre, store, part
        self.settings = settings = centre.settings.qms
        self.end = start_of(day) + DAY
        self._watch = watch_of(store, part, centre.settings.store.archive_days)
        self._cut_off = due_at(day, part, self._watch, settings)
        designated = [
            Reference(hex_id, its, settings.beacons[main].outages if main else None)
            for hex_id, its in settings.beacons.items()
            for main in [its.alternative_for]
            if part in its.systems
        ]
        self.references = {
            lut: {each.hex_id: each for each in designated if lut in (each.settings.luts or [lut])}
            for lut, its in sorted(settings.luts.items())
            if its.kind == f"{part}lut"
        }
        """By LUT and hex ID."""
        self.luts = {lut: settings.luts[lut] for lut, its in self.references.items() if its}
        """Those that have a beacon."""
        self._short_ids = {short_id(each.hex_id) for each in designated}

    def solutions(self, start: datetime) -> Iterator[tuple[Observation, Alert]]:
        """The valid ones of the LUTs to assess, in the order received, and some near the period."""
        period = Period(self.centre, self.store, start - _EDGE, self._cut_off)
        records = filter(self._may_matter, period.records(sits=SUBJECTS))
        for seen in (each for record in records for each in period.observations_of(record)):
            alert = seen.alert
            if (
                alert
                and alert.source in self.luts
                and alert.detection.system is _SYSTEMS[self._part]
                and alert.beacon.valid
                and not alert.detection.satellites & self.settings.unused_satellites
            ):
                yield seen, alert

    def reference_of(self, alert: Alert) -> Reference | None:
        """If the beacon was in use for the LUT that made the solution."""
        its = self.references[alert.source]
        found = its.get(alert.beacon.hex_id) or its.get(alert.beacon.short_id)
        is_used = found and found.is_used(alert.detection.first, alert.detection.last)
        return found if is_used else None

    def expects(self, reference: Reference, start: datetime, end: datetime) -> bool:
        """Whether the beacon was on for a pass, slot or TRP, and this MCC there to hear of it."""
        return (
            self._watch is not None
            and self._watch.since <= start
            and not self.was_absent(start, end + _UNDER_WAY[self._part])
            and reference.is_used(start, end - timedelta.resolution)
        )

    def was_absent(self, start: datetime, end: datetime) -> bool:
        return self._watch is not None and self._watch.was_absent(start, end)

    def _may_matter(self, record: Record) -> bool:
        """Saves parsing. Only MEOSAR timeliness looks at other beacons than the designated."""
        return self._part == "meo" or any(
            each.hex_id and short_id(each.hex_id) in self._short_ids for each in record.verdicts
        )
