"""Why an alert that is otherwise redundant is sent all the same (A.001 4.2.5.4.1: SRF)."""

from typing import NamedTuple

from mcc.distribution.alert import Alert, Doa, Doppler
from mcc.distribution.matching.compare import same_event, seconds_between
from mcc.distribution.matching.matched import News
from mcc.distribution.matching.quality import is_better_doa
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


class Resend(NamedTuple):
    reason: str
    news: News = News.UPDATE


NEW_ROTATING_FIELD = Resend("its rotating field is new (3.2.3.2)", News.ROTATING_FIELD)


def reason_to_send_redundant(site: Site, alert: Alert, rules: Rules) -> Resend | None:
    new = alert.computed
    if isinstance(new, Doa):
        if is_better_doa(new, site.lowest_doa_error_km, alert.beacon.generation, rules):
            return Resend(
                f"its expected error of {new.expected_error_km:g} km improves on "
                f"{site.lowest_doa_error_km:g} km (3.2.3.2.3)"
            )
        minutes = rules.doa_update_minutes
        if site.confirmed is None and all(
            seconds_between(old.last, new.last) > minutes * 60 for old in site.doas
        ):
            return Resend(f"the last DOA position sent is over {minutes:g} minutes older")
    if isinstance(new, Doppler) and new.image:
        event = (old for old in site.dopplers if same_event(new, old, rules))
        if not any(old.image for old in event):
            return Resend("the image position is now known (3.2.3.2.1)")
    return NEW_ROTATING_FIELD if has_new_rotating_field(site, alert, rules) else None
