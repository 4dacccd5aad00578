"""An alert with no position, for a beacon that is already known (A.001 3.2.8)."""

from mcc.distribution.alert import Alert, System
from mcc.distribution.matching.compare import within_minutes
from mcc.distribution.matching.matched import Matched, News
from mcc.distribution.matching.send_redundant import reason_to_send_redundant
from mcc.distribution.site import Sighting, Site
from mcc.settings import Rules


def match_unlocated(site: Site, alert: Alert, rules: Rules) -> Matched:
    if resend := reason_to_send_redundant(site, alert, rules):
        return Matched(1, f"Update: {resend.reason}.", resend.news, flags={"SRF": 1})
    if rules.repeat_unlocated and site.status == 1 and new_sighting(site, alert, rules):
        reason = "Update: another satellite or pass may help to find an image (A.001 3.2.8)."
        return Matched(1, reason, News.UNLOCATED_UPDATE)
    return Matched(0, "Redundant: no position, and the beacon is known (A.001 3.2.8).")


def new_sighting(site: Site, alert: Alert, rules: Rules) -> Sighting | None:
    """There is one for each GEOSAR satellite, and one for each LEOSAR beacon event."""
    detection = alert.detection
    if detection.system is System.MEOSAR or alert.computed:
        return None
    (satellite,) = detection.satellites
    known = any(
        detection.system is System.GEOSAR
        or within_minutes(old.time, detection.last, rules.same_event_minutes)
        for old in site.sightings
        if old.satellite == satellite
    )
    return None if known else Sighting(satellite, detection.last)
