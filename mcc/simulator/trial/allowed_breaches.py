"""The few cases in which A.001 itself demands a breach. Each is named only if the hops show it."""

from mcc.beacon import decode
from mcc.beacon.fgb.frame import HEX_ID
from mcc.simulator.beacons.models import Role
from mcc.simulator.trial.cases import Case, Report
from mcc.simulator.trial.findings import Cause
from mcc.simulator.world import Hop

OLDEST_SECONDS = 24 * 3600
RESET_SECONDS = 18 * 3600
CONFIRMING_CANCELLATIONS = 3


def is_too_old(report: Report) -> bool:
    """It reached an MCC after 24 hours (3.2.10), or after the next activation did (3.2.3.1 b)."""
    detected = report.solution.last
    return any(
        hop.time.timestamp() - detected > OLDEST_SECONDS
        or any(each.solution.first - detected > RESET_SECONDS for each in report.case.known_at(hop))
        for hop in report.arrivals
    )


def of_silence(reports: list[Report]) -> Cause | None:
    """Every report that located the beacon must have a reason for not arriving."""
    found = [_why_not_sent(report) for report in reports]
    return found[0] if all(found) else None


def _why_not_sent(report: Report) -> Cause | None:
    if _is_uncorroborated(report):
        return Cause.UNCORROBORATED
    if any(_is_after_cancellation(report, hop) for hop in report.arrivals):
        return Cause.CANCELLED
    if report.activation.model.role is Role.SECURITY and report.arrivals:
        return of_leak(report.case, report.arrivals[0])
    return None


def _is_uncorroborated(report: Report) -> bool:
    """No MCC was told of another burst or satellite. An ELT(DT) needs none (4.2.1.4)."""
    if report.activation.flies or not report.is_single_meosar_burst:
        return False
    others = report.case.reports_of(report.activation)
    usable = (each for each in others if not each.is_damaged and not is_too_old(each))
    return all(each.detection == report.detection for each in usable)


def _is_after_cancellation(report: Report, hop: Hop) -> bool:
    """The MCC had by then been sent three cancellation bursts (4.2.11)."""
    activation = report.activation
    bursts = {each.solution.last for each in report.case.known_at(hop)}
    cancellations = bursts & {time for time in activation.times if time > activation.end}
    return not hop.sent and len(cancellations) >= CONFIRMING_CANCELLATIONS


def of_leak(case: Case, hop: Hop) -> Cause | None:
    """A damaged message that matches no earlier valid one goes by its position (4.2.1.1.4)."""
    damaged = [each for each in case.reports if each.is_damaged and each.message in hop.text]
    if not damaged:
        return None
    texts = [each.text for each in case.hops_before(hop)]
    valid = {each.message for each in case.reports if not each.is_damaged}
    seen = (message for message in valid if any(message in text for text in texts))
    known = {name for message in seen for name in (_as_sent(message), decode(message).hex_id)}
    return None if _as_sent(damaged[0].message) in known else Cause.DAMAGED


def _as_sent(message: str) -> str:
    """Bits 26-85 with none defaulted, or the 15-digit ID of an SGB (4.2.1.1.5)."""
    beacon = decode(message)
    if beacon.generation == 2:
        return beacon.hex_id[:15]
    return f"{HEX_ID.read(int(message, 16)):015X}"
