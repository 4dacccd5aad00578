"""MEOSAR alerts that rest on one burst through one satellite (A.001 4.2.1.4).

Such a burst leaves the site in Sw0 and counts as told to nobody, since any MCC on its way may
withhold it. When anything corroborates it, it is decided again as an ordinary alert.
"""

from datetime import timedelta

from mcc.distribution.alert import Alert, Received, System
from mcc.distribution.case import Case
from mcc.distribution.matching import compare
from mcc.distribution.matching.compare import seconds_between
from mcc.distribution.matching.matched import Matched
from mcc.distribution.site import LATEST_KEPT, LoneBurst, Sighting, Site, Witness
from mcc.settings import Rules
from mcc.values import replace

WITNESS_RENEWED_AFTER = timedelta(hours=1)


def burst_of(alert: Alert, rules: Rules) -> Sighting | None:
    """None if the alert has more than one burst or satellite, and so corroborates itself."""
    detection = alert.detection
    if detection.system is not System.MEOSAR or len(detection.satellites) != 1:
        return None
    if seconds_between(detection.first, detection.last) > rules.same_burst_seconds:
        return None
    (satellite,) = detection.satellites
    return Sighting(satellite, detection.first)


def corroborates(alert: Alert, burst: Sighting | LoneBurst, rules: Rules) -> bool:
    own = burst_of(alert, rules)
    if own is None or own.satellite != burst.satellite:
        return True
    times = (own.time, alert.detection.last, burst.time)
    return seconds_between(min(times), max(times)) > rules.same_burst_seconds


def lone_burst(earlier: LoneBurst | None, alert: Alert, rules: Rules) -> LoneBurst | None:
    """For a site that is new, or holds nothing but the `earlier` burst."""
    own = burst_of(alert, rules)
    if own is None or (earlier and corroborates(alert, earlier, rules)):
        return None
    known = earlier or LoneBurst(own.time, own.satellite, located=False, fit_for_spocs=False)
    return replace(known, located=known.located or bool(alert.positions))


def repeated(case: Case) -> Matched | None:
    if case.lone_burst and case.lone_burst == case.site.uncorroborated:
        return Matched(0, "Redundant: the same uncorroborated burst (A.001 4.2.1.4).")
    return None


def is_withheld(case: Case) -> bool:
    return case.lone_burst is not None and not case.lone_burst.fit_for_spocs


def with_note(case: Case, matched: Matched) -> Matched:
    if not (matched.action and is_withheld(case)):
        return matched
    note = "It is uncorroborated, and so kept from SPOCs (4.2.1.4)."
    return replace(matched, reason=f"{matched.reason} {note}")


def remember(case: Case, site: Site) -> Site:
    """The burst's own positions, and enough detections to corroborate any one burst."""
    alert, latest = case.alert, site.latest
    if not case.kind.waits_for_corroboration:
        return replace(site, uncorroborated=case.lone_burst)
    if case.lone_burst:
        # Another LUT may have recovered more of the same burst.
        kept = [each for each in case.recall(case.site.latest) if each.positions]
        if alert.positions and all(each.positions != alert.positions for each in kept):
            kept.append(alert)
        latest = tuple(each.received for each in kept[-LATEST_KEPT:]) or latest
    witnesses = _witnesses(case)
    return replace(site, uncorroborated=case.lone_burst, latest=latest, witnesses=witnesses)


def _witnesses(case: Case) -> tuple[Witness, ...]:
    alert, known = case.alert, case.site.witnesses
    new = Witness(alert.received, alert.detection.last, burst_of(alert, case.rules))
    # A peer may not match an invalid message, and would filter an old one.
    is_first_valid = alert.beacon.valid and not case.site.valid_message
    is_fresh = known and abs(new.time - known[0].time) < WITNESS_RENEWED_AFTER
    if is_fresh and not is_first_valid and (len(known) > 1 or known[0].burst is None):
        return known
    if new.burst is None:
        return (new,)
    others = [old for old in known if not old.burst or corroborates(alert, old.burst, case.rules)]
    return (new, others[0]) if others else known or (new,)


def released(case: Case, due: tuple[str, ...]) -> tuple[Received, ...]:
    """The withheld solutions whose positions this alert does not itself bring to all."""
    site, safeguards = case.site, case.rules.safeguards
    is_corroborated = site.uncorroborated and not case.lone_burst
    waits = case.kind.in_distress and case.kind.waits_for_corroboration
    if not (is_corroborated and waits and safeguards.release_lone_bursts):
        return ()
    told = {it.authority for it in site.addressed if it.way == "direct" and it.purpose == "alert"}
    return tuple(
        burst.received
        for burst in case.recall(site.latest)
        if burst.positions and _is_still_owed(case, burst, due, told)
    )


def _is_still_owed(case: Case, burst: Alert, due: tuple[str, ...], told: set[str]) -> bool:
    its_own = set(case.authorities.at(burst.positions) if case.kind.goes_by_position else due)
    if its_own <= told:
        return False
    new, rules = case.alert, case.rules
    same_encoded = burst.encoded is None or (
        new.encoded is not None and new.encoded.position == burst.encoded.position
    )
    same_computed = burst.computed is None or (
        new.computed is not None
        and compare.to_computed(burst.computed, new.computed, rules).matches
    )
    return not (same_encoded and same_computed and its_own <= set(due))
