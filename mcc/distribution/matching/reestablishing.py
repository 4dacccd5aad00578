"""Positions that disagree with the confirmed one. It may have been false, or be out of date.

A.001 3.2.5 sends them only to the confirmed position's authority. When alerts from different
beacon events agree on another place, that place's authority is owed them too.
"""

from datetime import datetime
from math import sqrt

from mcc.distribution.alert import Alert, Doa, Doppler, Received, Subject, System
from mcc.distribution.case import Case, Places
from mcc.distribution.geometry import KM_IN_A_NAUTICAL_MILE, Position, distance_km
from mcc.distribution.matching import compare
from mcc.distribution.matching.encoded_positions import Novelty, compare_encoded
from mcc.distribution.matching.matched import Dissent, Matched, News
from mcc.distribution.site import CONFIRMED_STATUS, LATEST_KEPT, Site
from mcc.settings import Rules
from mcc.values import replace


def with_dissent(case: Case, matched: Matched) -> Matched:
    """For a site that is confirmed."""
    site, alert, rules = case.site, case.alert, case.rules
    assert site.confirmed is not None
    if not rules.safeguards.reestablish_reference:
        return matched
    elsewhere, is_repeat = _elsewhere(alert, site.confirmed, rules), False
    for old in reversed(list(case.recall(site.dissent))) if elsewhere else ():
        theirs = _elsewhere(old, site.confirmed, rules)
        ours = _near(elsewhere, theirs, rules)
        if ours and _are_different_events(alert, old, rules):
            return _agreed(case, matched, old, ours, _near(theirs, ours, rules))
        is_repeat |= ours == elsewhere and len(theirs) >= len(ours)
    is_new = bool(elsewhere) and not (is_repeat or _repeats_an_outvoted_fix(case))
    marked = _confirmed_by_sender(case)
    if not (is_new or marked):
        return matched
    # I5 and I6 rest on a second beacon event, which the sender has seen.
    has_two_events = marked and case.word in (5, 6) and matched.action
    if has_two_events and alert.detection.last >= _last_support(site, case):
        return _anew(case, matched, marked, marked, f"{alert.sending_mcc} has confirmed a place")
    doubt = None
    if is_new and case.word == 7:
        doubt = "an alert's own two positions agree on another place"
    if not _are_told(case, marked):
        doubt = f"{alert.sending_mcc} has confirmed a position in another region"
    kept = _kept_with(case) if is_new else site.dissent
    return replace(matched, dissent=Dissent(kept, marked, doubt, by_sender=marked))


def _confirmed_by_sender(case: Case) -> Places:
    """Somewhere else. The sender relies on this MCC to tell that place's authority."""
    alert, reference = case.alert, case.site.confirmed
    assert reference is not None
    marked = alert.confirmed_by_sender
    is_confirmation = alert.sending_mcc and alert.subject is Subject.CONFIRMATION
    if is_confirmation and alert.encoded and not alert.computed:
        marked = next(iter(_elsewhere(alert, reference, case.rules)), None)
    right = compare.near_reference(alert, reference, case.rules)
    if marked is None or marked in right:
        return ()
    encoded = (alert.encoded.position,) if alert.encoded and alert.computed else ()
    return marked, *_near(encoded, (marked,), case.rules)


def _kept_with(case: Case) -> tuple[Received, ...]:
    return (*case.site.dissent, case.alert.received)[-LATEST_KEPT:]


def _elsewhere(alert: Alert, reference: Position, rules: Rules) -> Places:
    computed, encoded, own = alert.computed, alert.encoded, alert.beacon.position
    if computed and compare.to_confirmed(computed, reference, rules).matches:
        return ()
    places = computed.positions if computed else ()
    if encoded and own:
        # A coarse position can be far from a beacon that has not moved.
        reach_km = sqrt(2) * own.uncertainty_seconds / 60 * KM_IN_A_NAUTICAL_MILE
        if distance_km(encoded.position, reference) > rules.doa_encoded_match_km + reach_km:
            return (*places, encoded.position)
    return places


def _near(ones: Places, others: Places, rules: Rules) -> Places:
    limit_km = rules.doa_doppler_match_km
    return tuple(one for one in ones if others and compare.nearest(others, one, limit_km).matches)


def _are_different_events(new: Alert, old: Alert, rules: Rules) -> bool:
    one, other = new.detection, old.detection
    if one.system is System.MEOSAR and other.system is System.MEOSAR:
        return not compare.dependent_event(one, other, rules)
    same_time = compare.within_minutes(one.last, other.last, rules.same_event_minutes)
    return not (same_time and one.satellites == other.satellites)


def _repeats_an_outvoted_fix(case: Case) -> bool:
    """Bursts repeat one GNSS fix, and this one was known when the position was confirmed."""
    encoded = case.alert.encoded
    if case.alert.computed or encoded is None:
        return False
    return compare_encoded(encoded, case.site.encoded, case.rules).novelty is Novelty.REPEAT


def _are_told(case: Case, places: Places) -> bool:
    return set(case.authorities.at(places)) <= set(case.site.confirmed_recipients)


def _agreed(case: Case, matched: Matched, old: Alert, ours: Places, theirs: Places) -> Matched:
    site, alert, rules = case.site, case.alert, case.rules
    assert site.confirmed is not None
    fix = alert.encoded
    position = fix.position if fix and fix.refined and fix.position in ours else ours[0]
    # Two encoded positions confirm nothing (3.2.4), nor two passes that match on both sides.
    is_measured = any(
        each.computed and not set(each.computed.positions).isdisjoint(its)
        for each, its in ((alert, ours), (old, theirs))
    )
    is_one_place = _near(ours, (position,), rules) == ours
    is_later = min(alert.detection.last, old.detection.last) >= _last_support(site, case)
    places = (*ours, *theirs)
    if not (is_measured and is_one_place and is_later):
        is_known = _are_told(case, places)
        doubt = None if is_known else "alerts from different beacon events agree on another place"
        marked = _confirmed_by_sender(case)
        dissent = Dissent(_kept_with(case), (*places, *marked), doubt, by_sender=marked)
        return replace(matched, dissent=dissent, agrees_with=None if is_known else old)

    finding = "alerts from different beacon events agree on a place"
    anew = _anew(case, matched, (position, *ours), places, finding)
    return replace(anew, agrees_with=old)


def _anew(case: Case, matched: Matched, ours: Places, places: Places, why: str) -> Matched:
    """The first of `ours` becomes the confirmed position."""
    assert case.site.confirmed is not None
    fix = case.alert.encoded
    why = f"{why} {distance_km(ours[0], case.site.confirmed):.1f} km from the old one"
    return replace(
        matched,
        action=7 if fix and fix.position in ours else 6 if fix else CONFIRMED_STATUS,
        reason=f"The confirmed position is established anew: {why}.",
        news=News.CONFIRMATION,
        confirmed=ours[0],
        confirming=ours,
        dissent=Dissent((), places, f"it is established anew, since {why}"),
    )


def _last_support(site: Site, case: Case) -> datetime:
    """Late data shows where the beacon was, and must not pull the reference back there."""
    assert site.confirmed is not None
    sent: tuple[Doppler | Doa, ...] = (*site.dopplers, *site.doas)
    times = (
        each.tca if isinstance(each, Doppler) else each.last
        for each in sent
        if compare.to_confirmed(each, site.confirmed, case.rules).matches
    )
    return max((time for time in times if time <= case.around.now), default=site.began)
