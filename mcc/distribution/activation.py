"""Opens a site, and keeps its history (A.001 3.2.3.1, 4.2.5.1, 4.2.11)."""

from datetime import datetime

from mcc.distribution.alert import Alert, Doa, Doppler, Received
from mcc.distribution.causes import Cause
from mcc.distribution.matching.cancellation import means_to_cancel
from mcc.distribution.matching.compare import seconds_between
from mcc.distribution.matching.matched import Matched, News
from mcc.distribution.matching.send_redundant import rotating_fields_after_sending
from mcc.distribution.matching.unlocated import new_sighting
from mcc.distribution.owed import Filtered
from mcc.distribution.screening.identity import ids_with
from mcc.distribution.site import CONFIRMED_STATUS, LATEST_KEPT, Site
from mcc.settings import Rules
from mcc.values import replace


def current_site(
    known: Site | None, alert: Alert, now: datetime, reference: int, rules: Rules
) -> Site:
    """The known site, or a new one with the given reference if this is a new activation."""
    # A LUT's wrong clock must not close a site, nor hold one open.
    detected = min(alert.detection.first, now)

    def opened(previous_ended: datetime | None = None) -> Site:
        site = Site(alert.beacon.hex_id, reference, now, detected, previous_ended)
        return replace(site, first_detected=detected, passed_to_nobody=True)

    if known is None:
        return opened()
    if _is_another_activation(known.last_detected, detected, rules):
        return opened(known.last_detected)
    if _is_earlier(detected, known, rules) and not _is_of_the_previous_one(known, alert):
        earlier = current_site(known.earlier, alert, now, reference, rules)
        # It is the same beacon, and yesterday's cancellation must not call off today's distress.
        return replace(
            earlier,
            valid_message=earlier.valid_message or known.valid_message,
            last_in_distress=known.last_in_distress or known.last_detected,
        )
    cancelled = known.cancelled_from
    if cancelled and alert.detection.last > cancelled and not means_to_cancel(alert):
        # The bursts that cancelled it stay known, so that their late copies count for nothing.
        return replace(opened(), reopened_from=cancelled, cancellations=known.cancellations)
    return known


def site_of_sent(known: Site, alert: Alert, rules: Rules) -> Site:
    """The one that an alert joined when it came."""
    while known.earlier and _is_earlier(alert.detection.first, known, rules):
        known = known.earlier
    return known


def to_keep(known: Site | None, site: Site, rules: Rules) -> Site:
    """What is stored for the beacon: an earlier activation never ousts the latest."""
    if known and site.reference != known.reference and _is_earlier(site.began, known, rules):
        return replace(known, earlier=to_keep(known.earlier, site, rules))
    return site


def _is_another_activation(earlier: datetime, later: datetime, rules: Rules) -> bool:
    return seconds_between(earlier, later) > rules.reset_hours * 3600


def _is_earlier(detected: datetime, site: Site, rules: Rules) -> bool:
    is_apart = _is_another_activation(detected, site.began, rules)
    return is_apart and rules.safeguards.separate_earlier_activations


def _is_of_the_previous_one(site: Site, alert: Alert) -> bool:
    ended = site.previous_activation_ended
    return ended is not None and alert.detection.first <= ended


def without_positions(site: Site) -> Site:
    """Back in Sw0."""
    return replace(
        site,
        status=0,
        dopplers=(),
        doas=(),
        doa_conflicts_sent=0,
        lowest_doa_error_km=None,
        confirmed=None,
        confirmed_recipients=(),
        dissent=(),
        latest=(),
    )


def reason_it_is_over(site: Site, alert: Alert) -> Filtered | None:
    if _is_of_the_previous_one(site, alert):
        reason = "Filtered: it dates from the previous activation (A.001 3.2.3.1 b)."
        return Filtered(Cause.PREVIOUS_ACTIVATION, reason)
    if site.cancelled_from:
        reason = "Filtered: the beacon's cancellation is confirmed (A.001 4.2.11 d)."
        return Filtered(Cause.CANCELLED, reason)
    if site.reopened_from and alert.detection.last <= site.reopened_from:
        reason = "Filtered: it dates from before the beacon's cancellation (A.001 4.2.11)."
        return Filtered(Cause.CANCELLED, reason)
    return None


def after_hearing(site: Site, alert: Alert, now: datetime, rules: Rules) -> Site:
    heard = min(alert.detection.last, now)
    in_distress = site.last_in_distress
    if alert.beacon.valid and not means_to_cancel(alert):
        in_distress = max(in_distress or alert.detection.last, alert.detection.last)
    sighting = None if site.confirmed else new_sighting(site, alert, rules)
    return replace(
        site,
        last_detected=max(site.last_detected, heard),
        last_in_distress=in_distress,
        valid_message=alert.message if alert.beacon.valid else site.valid_message,
        ids_as_sent=ids_with(site.ids_as_sent, alert),
        sightings=(*site.sightings, sighting)[-rules.history_length :]
        if sighting
        else site.sightings,
    )


def after_sending(site: Site, alert: Alert, matched: Matched, rules: Rules) -> Site:
    keep = slice(-rules.history_length, None)
    dopplers, doas, encoded = site.dopplers, site.doas, site.encoded
    conflicts, lowest_error_km = site.doa_conflicts_sent, site.lowest_doa_error_km
    if isinstance(alert.computed, Doppler):
        dopplers = (*dopplers, alert.computed)[keep]
    if isinstance(alert.computed, Doa):
        doas = (*doas, alert.computed)[keep]
        conflicts += matched.news is News.CONFLICT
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
        status=site.status if was_confirmed else max(site.status, matched.action),
        dopplers=dopplers,
        doas=doas,
        encoded=encoded,
        doa_conflicts_sent=conflicts,
        lowest_doa_error_km=lowest_error_km,
        confirmed=matched.confirmed or site.confirmed,
        rotating_fields=rotating_fields_after_sending(site, alert),
    )


def latest_with(site: Site, alert: Alert, matched: Matched) -> tuple[Received, ...]:
    """For `site` as it was before. A conflict or a rotating field never ousts a position."""
    if not alert.positions:
        return site.latest if site.located else (alert.received,)
    if matched.confirmed and matched.agrees_with and not matched.is_marked(alert):
        # Only a Doppler or DOA position can be marked as confirmed.
        return matched.agrees_with.received, alert.received
    if matched.confirmed or site.tracking or not site.located:
        return (alert.received,)
    if site.confirmed:
        return (*site.latest[:1], alert.received)
    return (*site.latest, alert.received)[-LATEST_KEPT:]
