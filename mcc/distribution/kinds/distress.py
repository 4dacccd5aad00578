"""An EPIRB, ELT or PLB, and any beacon whose message is invalid (A.001 4.2.5)."""

from mcc.distribution import activation
from mcc.distribution.alert import Alert
from mcc.distribution.case import Case, KindRules, Places
from mcc.distribution.causes import Cause
from mcc.distribution.matching import compare
from mcc.distribution.matching.after_confirmation import match_after_confirmation
from mcc.distribution.matching.before_confirmation import match_before_confirmation
from mcc.distribution.matching.matched import Matched, restated
from mcc.distribution.matching.reestablishing import with_dissent
from mcc.distribution.screening import lone_bursts
from mcc.distribution.site import CONFIRMED_STATUS, Site
from mcc.settings import Rules
from mcc.values import replace


def match(case: Case) -> Matched:
    site, alert, rules = case.site, case.alert, case.rules
    if site.status < CONFIRMED_STATUS:
        repeat = lone_bursts.repeated(case)
        matched = repeat or match_before_confirmation(site, alert, case.word, rules)
        if matched.confirmed and not matched.is_marked(alert):
            return replace(matched, agrees_with=_confirming_solution(case, matched))
        return matched
    matched = with_dissent(case, match_after_confirmation(site, alert, case.word, rules))
    if case.has_stopped and not (case.requesters or matched.reestablishes):
        reason = "Not sent: transmission stops at confirmation here (A.001 3.2.5)."
        return Matched(0, reason, special_cause=Cause.CONFIRMED, dissent=matched.dissent)
    return matched


def _confirming_solution(case: Case, matched: Matched) -> Alert | None:
    assert matched.confirmed is not None
    for old in case.recall(reversed(case.site.latest)):
        if old.computed and compare.to_confirmed(old.computed, matched.confirmed, case.rules)[1]:
            return old
    return None


def _places(case: Case, matched: Matched) -> Places:
    """Matching positions may lie on two sides of a boundary, and either may be right."""
    site, alert, rules = case.site, case.alert, case.rules
    every_region = rules.safeguards.tell_every_matching_region
    if site.confirmed:
        near = compare.near_reference(alert, site.confirmed, rules) if every_region else ()
        return (*_without_rounded(site, alert, near), *matched.dissenting_places)
    if matched.confirmed:
        near = _all_near(case, matched.resolved) if every_region else ()
        return (*matched.resolved, *near)
    if matched.action or case.lone_burst:
        return alert.positions
    sent, limit_km = site.positions, rules.doa_doppler_match_km
    near = tuple(at for at in alert.positions if sent and compare.nearest(sent, at, limit_km)[1])
    return _without_rounded(site, alert, near) if every_region else ()


def _all_near(case: Case, resolved: Places) -> Places:
    own = _without_rounded(case.site, case.alert, case.alert.positions)
    limit_km = case.rules.doa_doppler_match_km
    known = (*own, *case.site.positions)
    return tuple(at for at in known if compare.nearest(resolved, at, limit_km).matches)


def _without_rounded(site: Site, alert: Alert, places: Places) -> Places:
    """The coarse form of a refined position that is known says nothing of the region."""
    new = alert.encoded
    if new and not new.refined and any(old.coarse == new.position for old in site.encoded):
        return tuple(at for at in places if at != new.position)
    return places


def authorities(case: Case, matched: Matched, of_places: tuple[str, ...]) -> tuple[str, ...]:
    """The Dest columns of Table 4-10. P includes I: each wrong position was sent when new."""
    site = case.site
    if site.status >= CONFIRMED_STATUS and not matched.reestablishes:
        return (*site.confirmed_recipients, *of_places)
    if of_places or site.recipients or case.alert.positions:
        return (*of_places, *site.recipients)
    return (case.authorities.of_registration(case.identified or case.alert.beacon),)


def for_new_authority(case: Case, redundant: Matched) -> Matched:
    anew = restated(case.site, case.alert, case.word, case.rules)
    return replace(
        redundant,
        action=anew.action,
        reason=f"Sent only to an authority that has not had it. Otherwise: {redundant.reason}",
        news=anew.news,
        confirming=anew.confirming,
        special_cause=Cause.NEW_REGION,
    )


def _remember(case: Case, site: Site, matched: Matched) -> Site:
    if matched.dissent:
        site = replace(site, dissent=matched.dissent.kept)
    if matched.action and not case.lone_burst:
        # An uncorroborated alert leaves Sw0, so that the next one goes out in full.
        return activation.after_sending(site, case.alert, matched, case.rules)
    return site


def _as_it_is(site: Site, _alert: Alert, _rules: Rules) -> Site:
    return site


RULES = KindRules(
    afresh=_as_it_is,
    match=match,
    places=_places,
    authorities=authorities,
    for_new_authority=for_new_authority,
    remember=_remember,
)
