"""An EPIRB, ELT or PLB, and any beacon whose message is invalid (A.001 4.2.5)."""

from mcc.distribution import activation, lone_bursts, matching
from mcc.distribution.after_confirmation import judge_after_confirmation
from mcc.distribution.alert import Alert
from mcc.distribution.before_confirmation import judge_before_confirmation
from mcc.distribution.case import Case, KindRules, Places
from mcc.distribution.causes import Cause
from mcc.distribution.dissent import with_dissent
from mcc.distribution.judgement import Judgement
from mcc.distribution.restating import restated
from mcc.distribution.site import CONFIRMED_STATUS, Site
from mcc.settings import Rules
from mcc.values import replace


def judge(case: Case) -> Judgement:
    site, alert, rules = case.site, case.alert, case.rules
    if site.status < CONFIRMED_STATUS:
        repeat = lone_bursts.repeated(case)
        judgement = repeat or judge_before_confirmation(site, alert, case.word, rules)
        if judgement.confirmed and not judgement.is_marked(alert):
            return replace(judgement, agrees_with=_confirming_solution(case, judgement))
        return judgement
    judgement = with_dissent(case, judge_after_confirmation(site, alert, case.word, rules))
    if case.has_stopped and not (case.requesters or judgement.reestablishes):
        reason = "Not sent: transmission stops at confirmation here (A.001 3.2.5)."
        return Judgement(0, reason, special_cause=Cause.CONFIRMED, dissent=judgement.dissent)
    return judgement


def _confirming_solution(case: Case, judgement: Judgement) -> Alert | None:
    assert judgement.confirmed is not None
    for old in case.recall(reversed(case.site.latest)):
        if old.computed and matching.to_confirmed(old.computed, judgement.confirmed, case.rules)[1]:
            return old
    return None


def _places(case: Case, judgement: Judgement) -> Places:
    """Matching positions may lie on two sides of a boundary, and either may be right."""
    site, alert, rules = case.site, case.alert, case.rules
    every_region = rules.safeguards.tell_every_matching_region
    if site.confirmed:
        near = matching.near_reference(alert, site.confirmed, rules) if every_region else ()
        return (*_without_rounded(site, alert, near), *judgement.dissenting_places)
    if judgement.confirmed:
        near = _all_near(case, judgement.resolved) if every_region else ()
        return (*judgement.resolved, *near)
    if judgement.action or case.lone_burst:
        return alert.positions
    sent, limit_km = site.positions, rules.doa_doppler_match_km
    near = tuple(at for at in alert.positions if sent and matching.nearest(sent, at, limit_km)[1])
    return _without_rounded(site, alert, near) if every_region else ()


def _all_near(case: Case, resolved: Places) -> Places:
    own = _without_rounded(case.site, case.alert, case.alert.positions)
    limit_km = case.rules.doa_doppler_match_km
    known = (*own, *case.site.positions)
    return tuple(at for at in known if matching.nearest(resolved, at, limit_km).matches)


def _without_rounded(site: Site, alert: Alert, places: Places) -> Places:
    """The coarse form of a refined position that is known says nothing of the region."""
    new = alert.encoded
    if new and not new.refined and any(old.coarse == new.position for old in site.encoded):
        return tuple(at for at in places if at != new.position)
    return places


def authorities(case: Case, judgement: Judgement, of_places: tuple[str, ...]) -> tuple[str, ...]:
    """The Dest columns of Table 4-10. P includes I: each wrong position was sent when new."""
    site = case.site
    if site.status >= CONFIRMED_STATUS and not judgement.reestablishes:
        return (*site.confirmed_recipients, *of_places)
    if of_places or site.recipients or case.alert.positions:
        return (*of_places, *site.recipients)
    return (case.authorities.of_registration(case.identified or case.alert.beacon),)


def for_new_authority(case: Case, redundant: Judgement) -> Judgement:
    anew = restated(case.site, case.alert, case.word, case.rules)
    return replace(
        redundant,
        action=anew.action,
        reason=f"Sent only to an authority that has not had it. Otherwise: {redundant.reason}",
        news=anew.news,
        confirming=anew.confirming,
        special_cause=Cause.NEW_REGION,
    )


def _remember(case: Case, site: Site, judgement: Judgement) -> Site:
    if judgement.dissent:
        site = replace(site, dissent=judgement.dissent.kept)
    if judgement.action and not case.lone_burst:
        # An uncorroborated alert leaves Sw0, so that the next one goes out in full.
        return activation.after_sending(site, case.alert, judgement, case.rules)
    return site


def _as_it_is(site: Site, _alert: Alert, _rules: Rules) -> Site:
    return site


RULES = KindRules(
    afresh=_as_it_is,
    judge=judge,
    places=_places,
    authorities=authorities,
    for_new_authority=for_new_authority,
    remember=_remember,
)
