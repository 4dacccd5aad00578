"""Which SIT carries an alert to another MCC (A.001 Tables 4-10 and 4-11)."""

from mcc.distribution.alert import Alert, Subject, System

# LEOSAR or GEOSAR without and with Doppler, then MEOSAR without and with DOA.
FIRST_GENERATION_SITS = {
    Subject.INCIDENT: (122, 125, 142, 145),
    Subject.CONFLICT: (123, 126, 143, 146),
    Subject.CONFIRMATION: (124, 127, 144, 147),
    Subject.NOCR: (132, 133, 136, 137),
    Subject.RETURN_LINK: (134, 135, 138, 139),
}
SECOND_GENERATION_OFFSET = 200


def sit_for(subject: Subject, alert: Alert) -> int:
    meosar = alert.detection.system is System.MEOSAR
    sit = FIRST_GENERATION_SITS[subject][2 * meosar + (alert.computed is not None)]
    return sit + SECOND_GENERATION_OFFSET * (alert.beacon.generation == 2)
