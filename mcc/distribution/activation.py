"""Opens a site, and keeps its history (A.001 3.2.3.1, 4.2.5.1)."""

from dataclasses import replace
from datetime import datetime

from mcc.distribution.alert import Alert, Doa, Doppler
from mcc.distribution.judgement import Judgement, News
from mcc.distribution.matching import seconds_between
from mcc.distribution.site import CONFIRMED_STATUS, Site
from mcc.settings import Rules


def current_site(
    known: Site | None, alert: Alert, now: datetime, reference: int, rules: Rules
) -> Site:
    """The known site, or a new one with the given reference if this is a new activation."""
    # A LUT's wrong clock must not close a site, nor hold one open.
    detected = min(alert.detection.first, now)
    if known and seconds_between(known.last_detected, detected) <= rules.reset_hours * 3600:
        return known
    ended = known.last_detected if known else None
    return Site(alert.beacon.hex_id, reference, now, detected, previous_activation_ended=ended)


def belongs_to_previous_activation(site: Site, alert: Alert) -> bool:
    ended = site.previous_activation_ended
    return ended is not None and alert.detection.first <= ended


def after_hearing(site: Site, alert: Alert, now: datetime) -> Site:
    last_detected = max(site.last_detected, min(alert.detection.last, now))
    message = alert.message if alert.beacon.valid else site.valid_message
    return replace(site, last_detected=last_detected, valid_message=message)


def after_sending(
    site: Site, alert: Alert, judgement: Judgement, recipients: tuple[str, ...], rules: Rules
) -> Site:
    keep = slice(-rules.history_length, None)
    dopplers, doas, encoded = site.dopplers, site.doas, site.encoded
    conflicts, lowest_error_km = site.doa_conflicts_sent, site.lowest_doa_error_km
    if isinstance(alert.computed, Doppler):
        dopplers = (*dopplers, alert.computed)[keep]
    if isinstance(alert.computed, Doa):
        doas = (*doas, alert.computed)[keep]
        conflicts += judgement.news is News.CONFLICT
        errors_km = (lowest_error_km, alert.computed.expected_error_km)
        lowest_error_km = min((km for km in errors_km if km is not None), default=None)
    if new := alert.encoded:
        same = [
            old for old in encoded if (old.position, old.refined) == (new.position, new.refined)
        ]
        latest = max([new, *same], key=lambda each: each.time)
        encoded = (*(old for old in encoded if old not in same), latest)[keep]
    was_confirmed = site.status >= CONFIRMED_STATUS
    return replace(
        site,
        status=site.status if was_confirmed else max(site.status, judgement.action),
        dopplers=dopplers,
        doas=doas,
        encoded=encoded,
        doa_conflicts_sent=conflicts,
        lowest_doa_error_km=lowest_error_km,
        confirmed=judgement.confirmed or site.confirmed,
        recipients=tuple(dict.fromkeys((*site.recipients, *recipients))),
    )
