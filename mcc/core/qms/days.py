"""A day's bounds, and when its assessment falls due."""

from datetime import UTC, date, datetime, time, timedelta

DAY = timedelta(days=1)

# A.003 2.4.1.4, 2.4.3.2 and 2.4.2.1.
DUE_AFTER_MIDNIGHT = {
    "leo": timedelta(hours=14),
    "geo": timedelta(minutes=30),
    "meo": timedelta(minutes=30),
}


def start_of(day: date) -> datetime:
    return datetime.combine(day, time(), UTC)


def end_of(day: date) -> datetime:
    return start_of(day) + DAY
