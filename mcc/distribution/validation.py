"""Alerts that are filtered before they reach a site (A.001 Table 4-4, 3.2.3, 3.2.10, 3.7.10).

`sid_formats` applies Tables 4-3 and 4-5, and `mcc.beacon` Tables 4-6 and 4-7.
"""

from datetime import datetime

from mcc.beacon import Beacon, Kind
from mcc.distribution.alert import Alert
from mcc.distribution.causes import Cause
from mcc.distribution.matching import seconds_between
from mcc.distribution.site import short_id
from mcc.distribution.surroundings import Surroundings
from mcc.settings import Rules

NO_USABLE_POSITION = f"{Cause.INVALID} with no Doppler or DOA position (A.001 4.2.1.1.4 e)."


def reason_to_filter(alert: Alert, around: Surroundings, rules: Rules) -> str | None:
    beacon = alert.beacon
    if not beacon.normal_mode:
        return f"{Cause.SELF_TEST if beacon.is_self_test else Cause.WRONG_SYNC} (A.001 4.2.1.1.3)."
    if is_old(alert, around.now, rules):
        return f"{Cause.OLD} {rules.max_age_hours:g} hours ago (A.001 3.2.10)."
    if None in around.instructions.suppressed_for(beacon.hex_id, around.now):
        return f"{Cause.OPERATOR} this beacon."
    if beacon.generation == 2 and not rules.distribute_sgb:
        return f"{Cause.SGB_OFF} (A.001 3.7.10)."
    if not beacon.valid:
        # Nothing in it can be trusted, not even a claim to be a test or orbitography beacon.
        return None if alert.computed else " ".join((NO_USABLE_POSITION, *beacon.faults))
    if beacon.generation == 1 and beacon.kind is Kind.ELT_DT and not rules.distribute_elt_dt:
        return f"{Cause.ELT_DT_OFF} (A.001 3.7.10)."
    forced = around.instructions.is_forced(beacon.hex_id, around.now)
    if goes_only_on_request(beacon, rules) and not forced:
        if around.instructions.requesters_of_beacon(beacon.hex_id, around.now):
            return None
        if is_reference_beacon(beacon, rules):
            return f"{Cause.REFERENCE_BEACON} raises no alert (A.001 3.5)."
        return f"{Cause.TEST_BEACON} (A.001 3.2.3)."
    return None


def is_old(alert: Alert, now: datetime, rules: Rules) -> bool:
    return seconds_between(alert.detection.last, now) > rules.max_age_hours * 3600


def goes_only_on_request(beacon: Beacon, rules: Rules) -> bool:
    """A.001 3.8.2. A test-coded return link beacon goes to MCCs as any other (4.2.10.1)."""
    return (beacon.is_test and not beacon.is_rls) or is_reference_beacon(beacon, rules)


def is_reference_beacon(beacon: Beacon, rules: Rules) -> bool:
    if not beacon.valid:
        return False
    if beacon.kind is Kind.SYSTEM:
        return True
    listed = rules.reference_beacons
    return bool(listed) and (beacon.hex_id in listed or short_id(beacon.hex_id) in listed)
