"""Each property, judged from what arrived and from the simulator's own truth.

A check gives None where the property asks nothing of the case, and otherwise its breaches.
"""

import re
from collections.abc import Callable, Iterator
from datetime import timedelta

from mcc.distribution.geometry import Position, distance_km
from mcc.simulator.beacons.activations import Activation
from mcc.simulator.beacons.models import Role
from mcc.simulator.trial import allowed_breaches
from mcc.simulator.trial.atlas import Atlas
from mcc.simulator.trial.cases import AUTHORITIES, Case, Report
from mcc.simulator.trial.findings import Breach, Property
from mcc.simulator.trial.notice import Notice
from mcc.simulator.world import Hop

LOCATED_KM = 10
"""A reported position this near the truth locates the beacon."""
RIGHT_KM = 20
"""A position this near the truth tells an authority where it is: the match distance of 4.2.2."""
WRONG_KM = 40
"""A position farther than this is wrong: it could not even match one that is right."""
LONGEST_TIMER = timedelta(hours=2)
"""No MCC may start a message on its own this long after it was last sent one."""

_IN_DISTRESS = (Role.DISTRESS, Role.SECURITY)
_CONFIRMING = ("Aw5", "Aw6", "Aw7")
_SOURCE_TO_DETECT_TIME = re.compile(r"^/\d{4}/.*?\d\d \d{3} \d{4} \d\d\.\d\d", re.MULTILINE)

Check = Callable[[Case, Atlas], list[Breach] | None]


def located(case: Case, atlas: Atlas) -> list[Breach] | None:
    if case.activation.model.role not in _IN_DISTRESS:
        return None
    breaches, is_located = [], False
    for activation in case.activations:
        told = {
            notice.to
            for notice in case.notices_of(activation)
            if not notice.is_nocr
            and any(_miss_km(each, notice, activation) <= RIGHT_KM for each in notice.positions)
        }
        for authorities, reports in _owed(case, activation, atlas):
            is_located = True
            if told.isdisjoint(authorities):
                detail = f"{' or '.join(sorted(authorities))} was sent no position near the truth."
                breaches.append(Breach(detail, allowed_breaches.of_silence(reports)))
    return breaches if is_located else None


def _owed(
    case: Case, activation: Activation, atlas: Atlas
) -> Iterator[tuple[set[str], list[Report]]]:
    """Groups of authorities of which one must be told, with the reports that make it so."""
    places = {
        report: atlas.at(report.truth, *near)
        for report in case.reports_of(activation)
        if (near := report.positions_within(LOCATED_KM)) and not allowed_breaches.is_too_old(report)
    }
    if not places:
        return
    if activation.model.role is Role.SECURITY:
        yield {atlas.flag_state(activation.transmitter.country)}, list(places)
        return
    everyone = set().union(*places.values())
    yield everyone, list(places)
    if activation.km_a_second and len(everyone) > 1:
        # One position is enough for an aircraft (3.2.3.2.2 e). Otherwise it is a mere conflict.
        needed = 1 if activation.flies else 2
        for authority in sorted(everyone):
            undisputed = [report for report, place in places.items() if place == {authority}]
            if len({report.solution.last for report in undisputed}) >= needed:
                yield {authority}, undisputed


def _miss_km(position: Position, notice: Notice, activation: Activation) -> float:
    return distance_km(position, activation.position_at(notice.detected))


def corrected(case: Case, atlas: Atlas) -> list[Breach] | None:
    misled = list(corrections(case, atlas))
    left = [authority for authority, is_put_right in misled if not is_put_right]
    return [Breach(f"{each} was left with a wrong position.") for each in left] if misled else None


def corrections(case: Case, atlas: Atlas) -> Iterator[tuple[str, bool]]:
    """Each misled authority of a confirmed activation, and whether it was put right."""
    if case.activation.flies or case.activation.model.role not in _IN_DISTRESS:
        return  # An ELT(DT) is never confirmed (A.001 3.2.3.2).
    for activation in case.activations:
        misled, put_right, hops = set(), set(), case.hops_of(activation)
        for notice in case.notices_of(activation):
            misses = {each: _miss_km(each, notice, activation) for each in notice.positions}
            if not notice.is_nocr and max(misses.values(), default=0) > WRONG_KM:
                misled.add(notice.to)
            if notice.confirmed and misses[notice.confirmed] <= WRONG_KM:
                put_right.add(notice.to)
        if misled and (put_right or any(map(_confirms_rightly, hops))):
            for authority in sorted(misled):
                by_narrative = any(_tells(hop, activation, authority, atlas) for hop in hops)
                yield authority, authority in put_right or by_narrative


def _confirms_rightly(hop: Hop) -> bool:
    confirms = any(each.action in _CONFIRMING for each in hop.decisions)
    return confirms and isinstance(hop.cause, Report) and bool(hop.cause.positions_within(RIGHT_KM))


def _tells(hop: Hop, activation: Activation, authority: str, atlas: Atlas) -> bool:
    """A SIT 915 for the authority's MCC, and not just on its way through, says it is confirmed."""
    if hop.sit != 915:
        return False
    text = "".join(hop.text.split())
    is_for_it = any(
        hop.mcc == mcc.name and f"/915/{mcc.id}" in text for mcc in atlas.serving(authority)
    )
    return is_for_it and activation.hex_id[:15] in text and "POSITIONISCONFIRMED" in text


def quiet(case: Case, _atlas: Atlas) -> list[Breach] | None:
    breaches = [Breach("Messages were still under way.")] if case.under_way else []
    last_told = {}
    for hop in case.hops:
        if hop.cut_off or _goes_round(hop):
            path = " > ".join(f"{each.to} ({each.sit})" for each in hop.trail)
            return [*breaches, Breach(f"A loop: {path}.")]
        if hop.sit:
            last_told[hop.mcc] = hop.time
        elif hop.sent and hop.time - last_told.get(hop.mcc, hop.time) > LONGEST_TIMER:
            return [*breaches, Breach(f"{hop.mcc} went on sending by itself.")]
    return breaches if case.hops or breaches else None


def _goes_round(hop: Hop) -> bool:
    """What it brings has crossed the same link before, the same way, in the same SIT."""
    earlier = zip(hop.trail, hop.earlier_texts, strict=False)
    same_way = (text for passage, text in earlier if passage == hop.trail[-1])
    return any(not _contents(text).isdisjoint(_contents(hop.text)) for text in same_way)


def _contents(text: str) -> set[str]:
    """What tells its solutions from others. Of a narrative, all but the line with its number."""
    return set(_SOURCE_TO_DETECT_TIME.findall(text)) or {text.partition("\n")[2]}


def security(case: Case, atlas: Atlas) -> list[Breach] | None:
    """Nor may it go to an MCC that is not on the way there (A.001 4.2.8.1)."""
    if case.activation.model.role is not Role.SECURITY or not case.hops:
        return None
    flag_state = atlas.flag_state(case.activation.transmitter.country)
    return _leaks(case, lambda mcc, to: to not in atlas.next_steps(mcc, flag_state))


def tests(case: Case, _atlas: Atlas) -> list[Breach] | None:
    if case.activation.model.role not in (Role.TEST, Role.SELF_TEST, Role.SYSTEM) or not case.hops:
        return None
    return _leaks(case, lambda _mcc, to: to.startswith(AUTHORITIES))


def _leaks(case: Case, is_forbidden: Callable[[str, str], bool]) -> list[Breach]:
    return [
        Breach(f"{hop.mcc} sent SIT {sent.sit} to {sent.to}.", allowed_breaches.of_leak(case, hop))
        for hop in case.hops
        for sent in hop.sent
        if is_forbidden(hop.mcc, sent.to)
    ]


def accepted(case: Case, _atlas: Atlas) -> list[Breach] | None:
    breaches = [
        Breach(f"{hop.mcc}, from {hop.sender}: {hop.failure}") for hop in case.hops if hop.failure
    ]
    return breaches if case.hops else None


def unguarded(case: Case, _atlas: Atlas) -> list[Breach] | None:
    """The guard is for a case that the rules have missed."""
    breaches = [
        Breach(f"{hop.mcc}: {alarm.text}")
        for hop in case.hops
        for alarm in hop.alarms
        if alarm.kind == "nobody_told"
    ]
    return breaches if case.hops else None


CHECKS: dict[Property, Check] = {
    Property.LOCATED: located,
    Property.QUIET: quiet,
    Property.CORRECTED: corrected,
    Property.SECURITY: security,
    Property.TESTS: tests,
    Property.ACCEPTED: accepted,
    Property.LAST_GUARD: unguarded,
}
