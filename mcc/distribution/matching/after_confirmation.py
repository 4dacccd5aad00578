"""The state machine in Sw5 to Sw7: continued transmission (A.001 3.2.5, Table 4-15)."""

from typing import NamedTuple

from mcc.distribution.alert import Alert, Doa, Doppler
from mcc.distribution.geometry import Position, distance_km
from mcc.distribution.matching import compare
from mcc.distribution.matching.compare import Pair
from mcc.distribution.matching.encoded_positions import Novelty, compare_encoded
from mcc.distribution.matching.matched import Matched, News
from mcc.distribution.matching.quality import is_poorer_doppler
from mcc.distribution.matching.send_redundant import Resend, reason_to_send_redundant
from mcc.distribution.matching.tables import CONFIRMED
from mcc.distribution.matching.unlocated import match_unlocated
from mcc.distribution.site import CONFIRMED_STATUS, Site
from mcc.settings import Rules


class ComputedFlags(NamedTuple):
    sbe: bool
    drm: bool
    pqf: bool


def match_after_confirmation(site: Site, alert: Alert, word: int, rules: Rules) -> Matched:
    assert site.confirmed is not None
    if word == 1:
        return match_unlocated(site, alert, rules)

    novelty, encoded_km, eem = _test_encoded(site, site.confirmed, alert, rules)
    pair = compare.to_confirmed(alert.computed, site.confirmed, rules) if alert.computed else None
    sbe, drm, pqf = _test_computed(site, site.confirmed, alert, pair, rules)
    if pair is None:
        # An encoded position has no beacon event but itself.
        sbe = novelty is Novelty.REPEAT

    flags = (int(sbe), int(drm), int(pqf), int(eem), 0)
    resend = None
    if CONFIRMED.action(flags, word) == 0:
        if novelty is Novelty.FIRST:
            # The table would filter it for lying near the confirmed position; 3.2.5 a sends it.
            flags = (0, int(drm), 0, int(eem), 0)
        elif resend := reason_to_send_redundant(site, alert, rules):
            flags = (*flags[:-1], 1)
    action = CONFIRMED.action(flags, word)

    news = _news(action, pair, novelty, resend)
    agrees = (pair.one,) if pair and pair.matches else ()
    distances = {"DRM": pair.km if pair else None, "EEM": encoded_km}
    return Matched(
        action,
        f"{_explain(news, alert, pair, novelty, resend)} (A.001 3.2.5, Table 4-15).",
        news,
        # Comparisons are with the last confirmed position that was sent (4.2.5.3.2).
        agrees[0] if agrees and action >= CONFIRMED_STATUS else None,
        agrees,
        dict(zip(alert.flag_names(CONFIRMED.flag_names), flags, strict=True)),
        {name: km for name, km in distances.items() if km is not None},
    )


def _test_encoded(
    site: Site, confirmed: Position, alert: Alert, rules: Rules
) -> tuple[Novelty | None, float | None, bool]:
    if alert.encoded is None:
        return None, None, False
    novelty, km = compare_encoded(alert.encoded, site.encoded, rules)
    if novelty is not Novelty.FIRST:
        return novelty, km, novelty is Novelty.REPEAT
    km = distance_km(alert.encoded.position, confirmed)
    limit_km = rules.doppler_encoded_match_km if site.dopplers else rules.doa_encoded_match_km
    return novelty, km, km <= limit_km


def _test_computed(
    site: Site, confirmed: Position, alert: Alert, pair: Pair | None, rules: Rules
) -> ComputedFlags:
    if pair and isinstance(alert.computed, Doppler):
        return _test_doppler(site, alert.computed, pair.matches, rules)
    if pair and isinstance(alert.computed, Doa):
        return _test_doa(site, confirmed, alert.computed, pair.matches, rules)
    return ComputedFlags(sbe=False, drm=False, pqf=False)


def _test_doppler(site: Site, new: Doppler, agrees: bool, rules: Rules) -> ComputedFlags:
    event = [old for old in site.dopplers if compare.same_event(new, old, rules)]
    if agrees:
        # It is a repeat only if what was sent for this event had the position too (3.2.3.2.1).
        repeat = any(compare.to_computed(new, old, rules).matches for old in event)
        return ComputedFlags(sbe=repeat, drm=True, pqf=False)
    if any(compare.each_side_matches(new, old, rules) for old in event):
        return ComputedFlags(sbe=True, drm=True, pqf=False)
    poor = bool(event) and is_poorer_doppler(new, event, rules)
    return ComputedFlags(sbe=bool(event), drm=False, pqf=poor)


def _test_doa(
    site: Site, confirmed: Position, new: Doa, agrees: bool, rules: Rules
) -> ComputedFlags:
    minutes = rules.confirmed_doa_update_minutes if agrees else rules.confirmed_doa_conflict_minutes
    dependent = any(
        compare.within_minutes(new.last, old.last, minutes)
        and compare.to_confirmed(old, confirmed, rules).matches == agrees
        for old in reversed(site.doas)
    )
    return ComputedFlags(sbe=dependent, drm=agrees, pqf=dependent and not agrees)


def _news(
    action: int, pair: Pair | None, novelty: Novelty | None, resend: Resend | None
) -> News | None:
    if action == 0:
        return None
    if pair and not pair.matches:
        return News.CONFLICT
    if resend:
        return resend.news
    if action >= CONFIRMED_STATUS or novelty in (Novelty.FIRST_REFINED, Novelty.REPEAT):
        return News.UPDATE
    return News.CONFLICT


def _explain(
    news: News | None,
    alert: Alert,
    pair: Pair | None,
    novelty: Novelty | None,
    resend: Resend | None,
) -> str:
    findings = []
    if alert.computed and pair:
        name = alert.computed.name
        findings.append(f"the {name} position is {pair.km:.1f} km from the confirmed position")
        if news is None:
            findings.append("a solution as good was sent for the same or a dependent event")
    if novelty:
        findings.append(f"the beacon's own position {novelty.value}")
    if resend:
        findings.append(resend.reason)
    verdict = {None: "Redundant", News.CONFLICT: "Position conflict"}.get(news, "Update")
    return f"{verdict}: {'; '.join(findings)}"
