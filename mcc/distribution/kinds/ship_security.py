"""A ship security alert: judged as a distress, for its flag state alone (A.001 3.2.6, 4.2.8)."""

from mcc.distribution import activation
from mcc.distribution.alert import Alert, Computed
from mcc.distribution.case import Case, Places
from mcc.distribution.kinds import distress
from mcc.distribution.matching import compare
from mcc.distribution.matching.matched import Matched
from mcc.distribution.site import Site
from mcc.settings import Rules
from mcc.values import replace


def _afresh(site: Site, alert: Alert, rules: Rules) -> Site:
    """A rescue centre that had the invalid messages hears no more.

    The flag state has not had their positions, so only one that this alert repeats may make a
    later alert redundant.
    """
    sent: tuple[Computed, ...] = (*site.dopplers, *site.doas)
    new = alert.computed
    if not (new and all(compare.to_computed(new, old, rules).matches for old in sent)):
        site = activation.without_positions(site)
    return replace(
        site, recipients=(), confirmed_recipients=(), disputes=(), peers=(), passed_to_nobody=True
    )


def _match(case: Case) -> Matched:
    matched = distress.match(case)
    if matched.action and case.site.addressed and not case.site.recipients:
        note = "It is the first valid message, and goes to the flag state alone (3.2.6)."
        return replace(matched, reason=f"{matched.reason} {note}")
    return matched


def _nowhere(_case: Case, _matched: Matched) -> Places:
    return ()


def _flag_state(case: Case, _matched: Matched, _of_places: tuple[str, ...]) -> tuple[str, ...]:
    assert case.identified is not None
    return (case.authorities.of_flag_state(case.identified),)


def _first_for_the_flag_state(case: Case, redundant: Matched) -> Matched:
    reason = f"The flag state has had no alert (A.001 3.2.6). Otherwise: {redundant.reason}"
    return replace(distress.for_new_authority(case, redundant), reason=reason)


RULES = replace(
    distress.RULES,
    afresh=_afresh,
    match=_match,
    places=_nowhere,
    authorities=_flag_state,
    for_new_authority=_first_for_the_flag_state,
    goes_by_position=False,
    goes_to_requesters=False,
    may_stop_at_confirmation=False,  # 4.2.8.1
    lone_burst_is_believed=True,  # A security authority is no SPOC.
)
