"""MEOSAR alerts that rest on one burst through one satellite (A.001 4.2.1.4)."""

from mcc.distribution.alert import Alert, System
from mcc.distribution.matching import seconds_between
from mcc.distribution.site import LoneBurst
from mcc.settings import Rules


def is_uncorroborated(alert: Alert, earlier: LoneBurst | None, rules: Rules) -> bool:
    """For a site that is new, or holds nothing but the `earlier` burst."""
    detection = alert.detection
    if detection.system is not System.MEOSAR or len(detection.satellites) != 1:
        return False
    times = (detection.first, detection.last, *((earlier.time,) if earlier else ()))
    same_satellite = earlier is None or earlier.satellite in detection.satellites
    return same_satellite and seconds_between(min(times), max(times)) <= rules.same_burst_seconds


def with_burst(earlier: LoneBurst | None, alert: Alert, *, fit_for_spocs: bool) -> LoneBurst:
    """Equal to `earlier` if the alert adds nothing to it."""
    (satellite,) = alert.detection.satellites
    located = bool(alert.positions)
    if earlier is None:
        return LoneBurst(alert.detection.first, satellite, located, fit_for_spocs)
    return LoneBurst(
        earlier.time, satellite, located or earlier.located, fit_for_spocs or earlier.fit_for_spocs
    )
