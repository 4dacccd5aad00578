"""Tells a breach that the standard's rules make from one that an MCC made.

Each function names a cause only on evidence in the hops. Without it the breach is a failure.
"""

from mcc.distribution.geometry import distance_km
from mcc.simulator.models import Role
from mcc.simulator.trial.atlas import Atlas
from mcc.simulator.trial.case import RIGHT_KM, WRONG_KM, Case, Report
from mcc.simulator.trial.findings import Cause
from mcc.simulator.world import Hop

ALERTING = ("Aw1", "Aw2", "Aw3", "Aw4")
MARKED_CONFIRMATIONS = frozenset({127, 147, 347})
CONFIRMATIONS = MARKED_CONFIRMATIONS | {124, 144, 324, 344}
"""The others hold no Doppler or DOA position, and so no MF 24."""


def confirms(hop: Hop) -> bool:
    return any(each.action in ("Aw5", "Aw6", "Aw7") for each in hop.decisions)


def _had_confirmed(hop: Hop) -> bool:
    return any(each.status in ("Sw5", "Sw6", "Sw7") for each in hop.decisions)


def _is_redundant(hop: Hop) -> bool:
    return all(each.action == "Aw0" for each in hop.decisions)


def _is_damaged(cause: object) -> bool:
    return isinstance(cause, Report) and cause.is_damaged


def _is_sent_towards(hop: Hop, authority: str, atlas: Atlas) -> bool:
    """Or it came from that way, and need not go back (A.001 4.2.5.1)."""
    return atlas.next_steps(hop.mcc, authority) <= {hop.sender, *(each.to for each in hop.sent)}


def _confirms_falsely(hop: Hop) -> bool:
    """An authority was given a wrong position as confirmed, and two reported ones do lie there."""
    if not isinstance(hop.cause, Report):
        return False
    case = hop.cause.case
    reported = [position for report in case.reports for position in report.positions]
    return any(
        distance_km(each.confirmed, case.activation.position) > WRONG_KM
        and sum(distance_km(each.confirmed, other) <= RIGHT_KM for other in reported) >= 2
        for each in case.notices()
        if each.confirmed and each.delivery.cause is hop.cause
    )


def of_leak(cause: object) -> Cause | None:
    """An invalid message goes by its position, whatever it seems to be (A.001 4.2.1.1.4 d)."""
    return Cause.DAMAGED if _is_damaged(cause) else None


def of_silence(
    case: Case, atlas: Atlas, authority: str, reports: list[Report], told: set[str]
) -> Cause | None:
    """Every report that located the beacon must have a reason for not arriving."""
    found = [_why_not_sent(case, atlas, authority, report, told) for report in reports]
    causes = [each for each in found if each]
    # The last in the list of causes is the gravest.
    return max(causes, key=list(Cause).index) if len(causes) == len(found) else None


def _why_not_sent(
    case: Case, atlas: Atlas, authority: str, report: Report, told: set[str]
) -> Cause | None:
    model = case.activation.model
    if report.is_single_meosar_burst and not case.activation.km_a_second:
        return Cause.UNCORROBORATED
    if model.role is Role.SECURITY:
        return Cause.DAMAGED if report.is_damaged else None
    if report.is_damaged and not report.computed:
        return Cause.DAMAGED
    neighbour_told = bool(told & atlas.near(report.truth))
    if authority not in atlas.at(*report.right_positions) and neighbour_told:
        return Cause.ACROSS_BOUNDARY
    placed = atlas.at(*report.right_positions)
    due = {authority} if authority in placed else placed
    stops = [
        hop for hop in report.hops if not all(_is_sent_towards(hop, each, atlas) for each in due)
    ]
    if any(_is_after_cancellation(case, hop) for hop in stops):
        return Cause.CANCELLED
    if neighbour_told and any(_had_confirmed(hop) or _is_redundant(hop) for hop in stops):
        return Cause.MATCH_ACROSS_BOUNDARY
    false = {hop.mcc for hop in case.hops if confirms(hop) and _confirms_falsely(hop)}
    if any(hop.mcc in false and (_had_confirmed(hop) or confirms(hop)) for hop in stops):
        return Cause.FALSE_CONFIRMATION
    return None


def _is_after_cancellation(case: Case, hop: Hop) -> bool:
    """The MCC had by then been sent three cancellation bursts (A.001 4.2.11)."""
    bursts = {
        each.cause.solution.last
        for each in case.hops
        if each.mcc == hop.mcc and each.time <= hop.time and isinstance(each.cause, Report)
    }
    return not hop.sent and sum(time > case.activation.end for time in bursts) >= 3


def of_no_correction(case: Case, atlas: Atlas, authority: str) -> Cause | None:
    """An MCC that has sent an authority an alert owes it the confirmation (A.001 3.2.4)."""
    truth = case.activation.position
    own = [each for each in case.notices() if each.to == authority and not each.is_nocr]
    misleading = [
        each.delivery.cause
        for each in own
        if any(distance_km(position, truth) > WRONG_KM for position in each.positions)
    ]
    if all(map(_is_damaged, misleading)):
        return Cause.DAMAGED

    owing: set[str] = set()
    found: set[Cause] = set()
    for hop in (each for each in case.hops if not _is_damaged(each.cause)):
        if _fails_its_duty(case, hop, authority, atlas, owing):
            return None
        if cause := _loses_confirmation(case, hop, authority, atlas, owing):
            found.add(cause)
        if _alerts(hop, authority, atlas):
            owing.add(hop.mcc)
    if Cause.FALSE_CONFIRMATION in found:
        return Cause.FALSE_CONFIRMATION
    return max(found, key=list(Cause).index, default=None)


def _fails_its_duty(case: Case, hop: Hop, authority: str, atlas: Atlas, owing: set[str]) -> bool:
    if confirms(hop):
        # It need not go back to an MCC that sent it as a confirmation (4.2.5.1).
        reached = {each.to for each in hop.sent} | (
            {hop.sender} if hop.sit in CONFIRMATIONS else set()
        )
        return hop.mcc in owing and not atlas.next_steps(hop.mcc, authority) <= reached
    is_ignored = hop.sit in MARKED_CONFIRMATIONS and not _had_confirmed(hop)
    return is_ignored and not _is_after_cancellation(case, hop)


def _loses_confirmation(
    case: Case, hop: Hop, authority: str, atlas: Atlas, owing: set[str]
) -> Cause | None:
    if confirms(hop):
        if _confirms_falsely(hop):
            return Cause.FALSE_CONFIRMATION
        return None if hop.mcc in owing else Cause.CONFIRMED_ELSEWHERE
    is_meant_for_it = hop.sender in owing and hop.mcc in atlas.next_steps(hop.sender, authority)
    if hop.sit not in CONFIRMATIONS or not is_meant_for_it:
        return None
    if _had_confirmed(hop):
        return None if hop.mcc in owing else Cause.ALREADY_CONFIRMED
    return Cause.CANCELLED if _is_after_cancellation(case, hop) else Cause.UNMARKED


def _alerts(hop: Hop, authority: str, atlas: Atlas) -> bool:
    """Whether the MCC acted on an alert that is for the authority."""
    report = hop.cause
    if not isinstance(report, Report) or all(each.action not in ALERTING for each in hop.decisions):
        return False
    activation = report.case.activation
    if activation.model.role is Role.SECURITY:
        return authority == atlas.flag_state(activation.transmitter.country)
    if report.positions:
        return authority in atlas.at(*report.positions)
    return authority == atlas.registry(activation.transmitter.country)
