"""When each day is assessed."""

from datetime import date, datetime, timedelta

from mcc.core.qms.daily_figures import Part
from mcc.core.qms.days import DAY, DUE_AFTER_MIDNIGHT, end_of, start_of
from mcc.monitoring.qms.downtime import Watch
from mcc.settings.qms import QmsSettings


def due_at(day: date, part: Part, watch: Watch | None, settings: QmsSettings) -> datetime:
    """Also the last moment at which a message counts, so that the figures can be made again."""
    due = end_of(day) + DUE_AFTER_MIDNIGHT[part]
    for absence in watch.absences if watch else ():
        settled = absence.end + timedelta(minutes=settings.backlog_minutes)
        if absence.start < due < settled:
            due = settled
    return due


def days_due(
    part: Part, last_assessed: date | None, watch: Watch, settings: QmsSettings, now: datetime
) -> list[date]:
    """The earliest first. Only whole days of the archive are assessed."""
    latest = (now - DUE_AFTER_MIDNIGHT[part] - DAY).date()
    days = (latest - back * DAY for back in reversed(range(settings.catch_up_days)))
    return [
        day
        for day in days
        if start_of(day) >= watch.since
        and (last_assessed is None or day > last_assessed)
        and due_at(day, part, watch, settings) <= now
    ]
