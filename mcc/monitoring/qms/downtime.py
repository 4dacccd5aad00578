"""When this MCC was not there to receive, which is no LUT's fault."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from sqlalchemy import func, select

from mcc.core.qms.daily_figures import Part
from mcc.core.state import Shelf
from mcc.store import StoreReader
from mcc.store.schema import inbox

SHORTEST_ABSENCE = timedelta(minutes=3)
"""The daemon notes its presence every minute."""

_MOST_ABSENCES = 200


@dataclass(frozen=True, slots=True)
class Absence:
    start: datetime
    end: datetime


@dataclass(frozen=True, slots=True)
class Watch:
    since: datetime
    seen: datetime
    absences: tuple[Absence, ...] = ()
    """The earliest first."""

    def kept_until(self, now: datetime) -> "Watch":
        absences = self.absences
        if now - self.seen > SHORTEST_ABSENCE:
            absences += (Absence(self.seen, now),)
        # What lies ahead was noted by a clock that has since been set back.
        absences = tuple(each for each in absences if each.end <= now)
        return Watch(min(self.since, now), now, absences[-_MOST_ABSENCES:])

    def was_absent(self, start: datetime, end: datetime) -> bool:
        return any(each.start < end and start < each.end for each in self.absences)


WATCH = Shelf("qms_watch", Watch)
"""By part, from when it first had a beacon. It is the daemon's note: the core never reads it."""


def watch_of(store: StoreReader, part: Part, archive_days: float) -> Watch | None:
    """As far back as the archive still goes. With no note, it is taken from the archive."""
    if noted := store.get(WATCH, part):
        return replace(noted, since=max(noted.since, noted.seen - timedelta(days=archive_days)))
    with store.connected() as connection:
        first, last = (
            connection.scalar(select(end(inbox.c.processed_at))) if connection else None
            for end in (func.min, func.max)
        )
    return Watch(first, last) if first and last else None
