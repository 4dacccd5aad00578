"""Whether a second-generation beacon's rotating field is worth sending (A.001 3.2.3.2)."""

from mcc.distribution.alert import Alert
from mcc.distribution.matching import seconds_between
from mcc.distribution.site import RotatingFieldSent, Site
from mcc.settings import Rules

CANCELLATION_FIELD = 15


def has_new_rotating_field(site: Site, alert: Alert, rules: Rules) -> bool:
    new = alert.beacon.rotating_field
    # A cancellation reaches a rescue centre only once it is confirmed (4.2.11).
    if new is None or new.number == CANCELLATION_FIELD:
        return False
    return all(
        old.content != new.content
        and seconds_between(old.time, alert.detection.last) >= rules.rotating_field_minutes * 60
        for old in site.rotating_fields
        if old.number == new.number
    )


def rotating_fields_after_sending(site: Site, alert: Alert) -> tuple[RotatingFieldSent, ...]:
    """The latest of each type."""
    new, time = alert.beacon.rotating_field, alert.detection.last
    if new is None or any(
        old.number == new.number and old.time > time for old in site.rotating_fields
    ):
        return site.rotating_fields
    others = (old for old in site.rotating_fields if old.number != new.number)
    return (*others, RotatingFieldSent(new.number, new.content, time))
