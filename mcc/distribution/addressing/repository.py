"""The feed of ELT(DT) alerts to the distress tracking data repository (A.001 3.12)."""

from mcc.distribution.alert import Alert
from mcc.distribution.kinds.distress_tracking import REPORTS_KEPT, is_same_burst
from mcc.distribution.owed import Owed
from mcc.distribution.site import RepositoryReport, Site
from mcc.settings import Rules

REPOSITORY = "ADR"


def next_towards_repository(owed: Owed) -> str | None:
    """From a LUT's MCC to its nodal MCC, on to the nodal MCC of the position, and then in."""
    alert, router, authorities = owed.alert, owed.case.around.router, owed.case.authorities
    here = router.here
    if router.nodal_of(here) != here:
        return None if alert.sending_mcc else router.nodal_of(here)
    place = authorities.at(alert.positions[-1:]) or (authorities.of_registration(alert.beacon),)
    responsible = router.nodal_of(router.mccs_of(place[0])[0])
    if responsible == here:
        return REPOSITORY
    from_own_region = router.nodal_of(alert.sending_mcc or here) == here
    if from_own_region:
        return responsible
    # The other nodal MCC may take the position to be in this one's region.
    return REPOSITORY if owed.disputed else None


def reports_with(site: Site, alert: Alert, rules: Rules) -> tuple[RepositoryReport, ...] | None:
    """None if the feed has had this burst, and every position that comes with it."""
    time = alert.detection.last
    same = [old for old in site.repository if is_same_burst(old.time, time, rules)]
    if same and set(alert.positions) <= {each for old in same for each in old.positions}:
        return None
    return (*site.repository, RepositoryReport(time, alert.positions))[-REPORTS_KEPT:]
