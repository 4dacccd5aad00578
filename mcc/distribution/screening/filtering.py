"""Alerts that are filtered before they reach a site (A.001 Table 4-4, 3.2.3, 3.2.10, 3.7.10).

`sid_formats` applies Tables 4-3 and 4-5, and `mcc.beacon` Tables 4-6 and 4-7.
"""

from datetime import datetime

from mcc.beacon import Beacon, Kind
from mcc.distribution.alert import Alert
from mcc.distribution.causes import Cause
from mcc.distribution.kinds import test_beacons
from mcc.distribution.matching.compare import seconds_between
from mcc.distribution.owed import Filtered
from mcc.distribution.surroundings import Surroundings
from mcc.settings import Rules


def without_position(*why: str) -> Filtered:
    reason = "an invalid beacon message with no Doppler or DOA position (A.001 4.2.1.1.4 e)."
    return Filtered(Cause.INVALID, " ".join(("Filtered:", reason, *why)))


def reason_to_filter(
    alert: Alert, identified: Beacon | None, around: Surroundings, rules: Rules
) -> Filtered | None:
    beacon = alert.beacon
    if beacon.is_self_test:
        return Filtered(Cause.SELF_TEST, "Filtered: a self-test burst (A.001 4.2.1.1.3).")
    if not beacon.normal_mode:
        return Filtered(Cause.WRONG_SYNC, "Filtered: the frame sync is wrong (A.001 4.2.1.1.3).")
    if is_old(alert, around.now, rules):
        reason = f"Filtered: detected over {rules.max_age_hours:g} hours ago (A.001 3.2.10)."
        return Filtered(Cause.OLD, reason)
    if None in around.instructions.suppressed_for(beacon.hex_id, around.now):
        return Filtered(Cause.OPERATOR, "Filtered: the operator has suppressed this beacon.")
    if beacon.generation == 2 and not rules.distribute_sgb:
        reason = "Filtered: second-generation beacons are switched off (A.001 3.7.10)."
        return Filtered(Cause.SGB_OFF, reason)
    if not (beacon.valid or alert.computed):
        return without_position(*beacon.faults)
    if identified is None:
        return None  # Nothing in it can be trusted, not even a claim to be a test beacon.
    if beacon.generation == 1 and identified.kind is Kind.ELT_DT and not rules.distribute_elt_dt:
        reason = "Filtered: first-generation ELT(DT)s are switched off (A.001 3.7.10)."
        return Filtered(Cause.ELT_DT_OFF, reason)
    return test_beacons.reason_to_filter(identified, around, rules)


def is_old(alert: Alert, now: datetime, rules: Rules) -> bool:
    return seconds_between(alert.detection.last, now) > rules.max_age_hours * 3600
