"""Cancellation messages of SGBs and ELT(DT)s (A.001 4.2.11)."""

from datetime import datetime

from mcc.distribution.alert import Alert
from mcc.distribution.matching.compare import CLOCK_TOLERANCE, seconds_between
from mcc.distribution.matching.matched import Matched, News
from mcc.distribution.site import Site
from mcc.settings import Rules
from mcc.values import replace


def means_to_cancel(alert: Alert) -> bool:
    beacon = alert.beacon
    return beacon.valid and (beacon.is_cancellation or beacon.is_incomplete_cancellation)


def is_new_cancellation(site: Site, alert: Alert, rules: Rules) -> bool:
    """A complete one, from a burst that has not been counted."""
    if not (alert.beacon.valid and alert.beacon.is_cancellation):
        return False
    return all(
        abs(seconds_between(time, alert.detection.last)) >= rules.same_burst_seconds
        for time in site.cancellations
    )


def with_cancellation(site: Site, alert: Alert, now: datetime, rules: Rules) -> Site:
    bursts = tuple(sorted((*site.cancellations, alert.detection.last)))[-rules.history_length :]
    first = _confirmed_from(site, bursts, alert.detection.last, rules)
    # A LUT's fast clock must not silence a beacon that is switched on again.
    cancelled_from = first and min(first, now + CLOCK_TOLERANCE)
    return replace(site, cancellations=bursts, cancelled_from=cancelled_from)


def _confirmed_from(
    site: Site, bursts: tuple[datetime, ...], new: datetime, rules: Rules
) -> datetime | None:
    # The standard bars a distress burst between them. One after them bars it here too, or late
    # copies of an old cancellation could call off a beacon that is transmitting again.
    since = site.last_in_distress
    counted = [time for time in bursts if since is None or time > since]
    for first, last in zip(counted, counted[rules.cancellation_bursts - 1 :], strict=False):
        if first <= new <= last and seconds_between(first, last) <= rules.cancellation_seconds:
            return first
    return None


def as_cancellation(matched: Matched, site: Site, word: int, rules: Rules) -> Matched:
    """The alert as it was matched, with what its being a new cancellation adds."""
    if site.cancelled_from is None:
        note = "It is an unconfirmed cancellation, which the MCCs hear of (4.2.11 a)."
        return replace(matched, reason=f"{matched.reason} {note}")
    reason = (
        f"Cancellation confirmed: {rules.cancellation_bursts} bursts within "
        f"{rules.cancellation_seconds:g} seconds (A.001 4.2.11 c)."
    )
    action = matched.action or word
    return replace(
        matched, action=action, reason=reason, news=News.CANCELLATION, special_cause=None
    )
