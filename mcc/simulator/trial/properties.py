"""Each property, judged from what arrived and from the simulator's own truth.

A check gives None where the property asks nothing of the case, and otherwise its breaches.
"""

from collections.abc import Callable
from datetime import timedelta

from mcc.distribution.geometry import Position, distance_km
from mcc.simulator.models import Role
from mcc.simulator.trial import causes
from mcc.simulator.trial.atlas import Atlas
from mcc.simulator.trial.case import WRONG_KM, Case, Report
from mcc.simulator.trial.findings import Breach, Property
from mcc.simulator.world import Passage

LONGEST_TIMER = timedelta(hours=2)
"""No MCC may start a message on its own this long after it was last sent one."""

Check = Callable[[Case, Atlas], list[Breach] | None]


def located(case: Case, atlas: Atlas) -> list[Breach] | None:
    """A flying beacon has an authority for each place at which it was located."""
    role = case.activation.model.role
    if role not in (Role.DISTRESS, Role.SECURITY):
        return None
    due: dict[str, list[Report]] = {}
    for report in case.reports:
        if report.right_positions:
            flag_state = {atlas.flag_state(case.activation.transmitter.country)}
            for authority in flag_state if role is Role.SECURITY else atlas.at(report.truth):
                due.setdefault(authority, []).append(report)
    told = {each.to for each in case.notices() if each.positions and not each.is_nocr}
    breaches = [
        Breach(
            f"{authority} was sent no position.",
            causes.of_silence(case, atlas, authority, reports, told),
        )
        for authority, reports in sorted(due.items())
        if authority not in told
    ]
    return breaches if due else None


def quiet(case: Case, _atlas: Atlas) -> list[Breach] | None:
    breaches = [Breach("Messages were still under way.")] if case.under_way else []
    last_told = {}
    for hop in case.hops:
        if hop.cut_off or _goes_round(hop.trail):
            path = " > ".join(f"{each.to} ({each.sit})" for each in hop.trail)
            return [*breaches, Breach(f"A loop: {path}.")]
        if hop.sit:
            last_told[hop.mcc] = hop.time
        elif hop.sent and hop.time - last_told.get(hop.mcc, hop.time) > LONGEST_TIMER:
            return [*breaches, Breach(f"{hop.mcc} went on sending by itself.")]
    return breaches if case.hops or breaches else None


def _goes_round(trail: tuple[Passage, ...]) -> bool:
    """One solution has crossed the same link, the same way, in the same SIT."""
    return len(set(trail)) < len(trail)


def corrected(case: Case, atlas: Atlas) -> list[Breach] | None:
    """It applies once any MCC has confirmed. An ELT(DT) is never confirmed (A.001 3.2.3.2)."""
    activation = case.activation
    if activation.km_a_second or activation.model.role not in (Role.DISTRESS, Role.SECURITY):
        return None

    def is_wrong(position: Position) -> bool:
        return distance_km(position, activation.position) > WRONG_KM

    notices = case.notices()
    misled = {
        each.to for each in notices if not each.is_nocr and any(map(is_wrong, each.positions))
    }
    if not misled or not any(map(causes.confirms, case.hops)):
        return None
    put_right = {each.to for each in notices if each.confirmed and not is_wrong(each.confirmed)}
    return [
        Breach(
            f"{authority} was left with a wrong position.",
            causes.of_no_correction(case, atlas, authority),
        )
        for authority in sorted(misled - put_right)
    ]


def security(case: Case, atlas: Atlas) -> list[Breach] | None:
    """Nor may it go to an MCC that is not on the way there (A.001 4.2.8.1)."""
    if case.activation.model.role is not Role.SECURITY or not case.hops:
        return None
    flag_state = atlas.flag_state(case.activation.transmitter.country)
    return [
        Breach(f"{hop.mcc} sent SIT {sent.sit} to {sent.to}.", causes.of_leak(hop.cause))
        for hop in case.hops
        for sent in hop.sent
        if sent.to not in atlas.next_steps(hop.mcc, flag_state)
    ]


def tests(case: Case, _atlas: Atlas) -> list[Breach] | None:
    if case.activation.model.role not in (Role.TEST, Role.SELF_TEST, Role.SYSTEM) or not case.hops:
        return None
    return [
        Breach(f"{each.to} was sent SIT {each.sit}.", causes.of_leak(each.cause))
        for each in case.at_authorities()
    ]


def accepted(case: Case, _atlas: Atlas) -> list[Breach] | None:
    breaches = [
        Breach(f"{hop.mcc}, from {hop.sender}: {hop.failure}") for hop in case.hops if hop.failure
    ]
    return breaches if case.hops else None


CHECKS: dict[Property, Check] = {
    Property.LOCATED: located,
    Property.QUIET: quiet,
    Property.CORRECTED: corrected,
    Property.SECURITY: security,
    Property.TESTS: tests,
    Property.ACCEPTED: accepted,
}
