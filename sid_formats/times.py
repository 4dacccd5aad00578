"""SIT times: `yy ddd hhmm`, with or without seconds, in UTC."""

import re
from calendar import isleap
from datetime import UTC, date, datetime, timedelta

from sid_formats.records import quote

_TIME = re.compile(r"(\d\d) (\d{3}) (\d\d)(\d\d)(?: (\d\d(?:\.\d+)?))?", re.ASCII)
_HALF_A_HUNDREDTH = timedelta(milliseconds=5)


def parse_time(text: str, near: datetime) -> datetime:
    """Reads a time, in the century that puts its year nearest to `near`.

    A leap second (2359 60.xx), and 60.00 from a sender that rounds without carrying, run on into
    the next minute. Raises ValueError for a time that cannot be.
    """
    match = _TIME.fullmatch(text)
    if not match:
        raise ValueError(f"{quote(text)} is not a time in the form yy ddd hhmm")
    year = near.year + (int(match[1]) - near.year + 50) % 100 - 50
    day, hour, minute, second = int(match[2]), int(match[3]), int(match[4]), float(match[5] or 0)
    if not 1 <= day <= 365 + isleap(year):
        raise ValueError(f"year {match[1]} has no day {day}")
    if hour > 23:
        raise ValueError(f"there is no hour {hour}")
    if minute > 59:
        raise ValueError(f"there is no minute {minute}")
    if second > 60 and not (second < 61 and (hour, minute) == (23, 59)):
        raise ValueError(f"that minute has no second {match[5]}")
    return datetime(year, 1, 1, hour, minute, tzinfo=UTC) + timedelta(day - 1, second)


def format_time(when: datetime, *, seconds: bool = False) -> str:
    """Writes the minute that `when` lies in, or with `seconds` the nearest hundredth."""
    if when.utcoffset() is None:
        raise ValueError("a time without a zone cannot be written as UTC")
    when = when.astimezone(UTC)
    if seconds:
        when += _HALF_A_HUNDREDTH
    day = when.toordinal() - date(when.year, 1, 1).toordinal() + 1
    text = f"{when.year % 100:02} {day:03} {when.hour:02}{when.minute:02}"
    return f"{text} {when.second:02}.{when.microsecond // 10_000:02}" if seconds else text
