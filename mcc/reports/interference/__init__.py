"""The report on 406 MHz interferers (A.003 5.4, Table B.1)."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta

from mcc.core.centre import Centre
from mcc.distribution.alert import Computed
from mcc.messages.sit_numbers import INTERFERER_SITS
from mcc.monitoring.period import Period
from mcc.reports.interference.persistence import Persistence
from mcc.reports.interference.sites import CLOSES_AFTER, Site, Sites
from mcc.reports.report_parts import Cell, NotAvailable, Part, Plot, Request, Series, Table
from mcc.store.journal import Record

BIAS_FROM_MHZ = 406.025
WEEKDAYS = ("Mo", "Tu", "We", "Th", "Fr", "Sa", "Sn")
MOST_BARS = 20
COLUMNS = (
    *("Site ID", "Country", "Nearest city", "Direction", "Distance (km)", "Search radius (km)"),
    *("Latitude", "Longitude", "Frequency (MHz)", "Modulation", "Impact", "Detection ratio"),
    *("First date", "Last date", "Date", "Day", "Start time", "End time"),
    *("Observations", "Total observations", "Other details", "Status", "Persistent"),
)
_SUMMARY = (0, 1, 6, 7, 5, 8, 18, 11, 22, 21, 20)


def parts(request: Request) -> Iterator[Part]:
    period, centre = request.period, request.period.centre
    end = min(period.until or request.now, request.now)
    sites, start = Sites(centre.settings.rules), period.since
    days: Counter[date] = Counter()
    swept = None
    # A site's ID, first date and total rest on what came before the period.
    for record, computed, bias_hz in _solutions(Period(centre, period.store, None, period.until)):
        time = record.processed_at
        start = start or time
        if time >= start:
            days[time.date()] += 1
        elif swept != time.date():
            swept = time.date()
            sites.forget_closed(time)
        sites.add(computed, bias_hz, record.id, in_period=time >= start)
    start = start or end
    sites.forget_closed(start)

    persistence = Persistence(period.store, start, end)
    found = sorted(sites.confirmed, key=lambda site: (-site.in_period.total(), site.number))
    rows = [_row(centre, site, persistence, end) for site in found]
    yield Table(
        "sites",
        "Interferers",
        [COLUMNS[index] for index in _SUMMARY],
        [[row[index] for index in _SUMMARY] for row in rows],
        "Sites with two independent observations or more. One is persistent with at least 10"
        " passes a month and a detection ratio of at least 0.1."
        " Status 1 is open, and 0 closed after 60 silent days.",
    )
    most = found[:MOST_BARS]
    counts = Series(
        "Observations", [_id(centre, s) for s in most], [s.in_period.total() for s in most]
    )
    yield Plot("The most observed sites", "Site", "Observations in the period", [counts])
    yield Table(
        "b1",
        "Table B.1, columns 1 to 22",
        COLUMNS[:22],
        [row[:22] for row in rows],
        "Country is the region on this MCC's map. Date, day and times are of the latest day that"
        " the site was heard. Columns 23 to 34 come from the administration's feedback.",
    )
    span = (max(days) - min(days)).days + 1 if days else 0
    first_day = min(days, default=end.date())
    calendar = [first_day + timedelta(n) for n in range(span)]
    daily = Series("Solutions", [str(day) for day in calendar], [days[day] for day in calendar])
    yield Plot("Interference over the period", "Day", "Solutions received", [daily])
    yield Table(
        "days",
        "Solutions received, by day",
        ("Day", "Solutions"),
        [(str(day), count) for day, count in sorted(days.items())],
        "With repeats of one pass, and solutions that match no other.",
    )


def _solutions(period: Period) -> Iterator[tuple[Record, Computed, float | None]]:
    formats = period.centre.formats
    reader = period.centre.reader
    for record in period.records(sits=INTERFERER_SITS):
        if (message := period.parsed(record)) is None:
            continue
        impossible = {each.solution for each in formats.check(message) if each.suppress}
        for index, fields in enumerate(message.solutions):
            if impossible.isdisjoint((None, index)) and (
                computed := reader.positions(message, fields, record.processed_at)
            ):
                yield record, computed, formats.number("bias", fields["bias"])


def _id(centre: Centre, site: Site) -> str:
    return f"{centre.id[:3]}{site.number % 1_000_000:06}"


def _row(centre: Centre, site: Site, persistence: Persistence, end: datetime) -> Sequence[Cell]:
    side, *images = site.sides
    ratio, is_persistent = persistence.judge(site)
    frequency: Cell = NotAvailable("no bias was given")
    if site.biases:
        frequency = round(BIAS_FROM_MHZ + site.bias_sum_hz / site.biases / 1e6, 3)
    details = "LEOSAR" if site.is_leosar else "MEOSAR"
    for image in images:
        details += f"; unresolved, or at {image.mean.latitude:.2f}, {image.mean.longitude:.2f}"
    return (
        _id(centre, site),
        " ".join(centre.areas.regions_at(*side.mean)),
        *[NotAvailable("no gazetteer")] * 3,
        round(side.radius_km),
        *(round(each, 2) + 0.0 for each in side.mean),
        frequency,
        *[NotAvailable("not in a SIT")] * 2,
        ratio,
        *(f"{time:%y%m%d}" for time in (site.first, site.last, site.last)),
        WEEKDAYS[site.last.weekday()],
        *(f"{time:%H:%M}" for time in (site.first_on_last_day, site.last)),
        site.in_period.total(),
        site.total,
        details,
        int(end - site.last < CLOSES_AFTER),
        is_persistent,
    )
