"""Alerts that are filtered before they reach a site (A.001 Table 4-4, 3.2.3, 3.2.10).

`sid_formats` applies Tables 4-3 and 4-5, and `mcc.beacon` Table 4-6.
"""

from datetime import datetime

from mcc.beacon import Kind
from mcc.distribution.alert import Alert
from mcc.distribution.matching import seconds_between
from mcc.settings import Rules


def reason_to_filter(alert: Alert, now: datetime, rules: Rules) -> str | None:
    beacon = alert.beacon
    if not beacon.normal_mode:
        mode = "a self-test burst" if beacon.is_self_test else "the frame sync is wrong"
        return f"Filtered: {mode} (A.001 4.2.1.1.3)."
    if seconds_between(alert.detection.last, now) > rules.max_age_hours * 3600:
        return f"Filtered: detected over {rules.max_age_hours:g} hours ago (A.001 3.2.10)."
    if not beacon.valid:
        # Nothing in it can be trusted, not even a claim to be a test or orbitography beacon.
        if alert.computed:
            return None
        return (
            "Filtered: an invalid beacon message with no Doppler or DOA position "
            f"(A.001 4.2.1.1.4 e). {' '.join(beacon.faults)}"
        )
    if beacon.kind is Kind.SYSTEM:
        return "Filtered: an orbitography or other system beacon (A.001 3.5)."
    if beacon.is_test and not beacon.is_rls:
        return "Filtered: a test-coded beacon (A.001 3.2.3)."
    return None
