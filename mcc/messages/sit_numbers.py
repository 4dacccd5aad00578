"""Which SIT carries which kind of alert."""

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

# Second-generation beacons have no Doppler SITs.
SUBJECTS = {
    sit + offset: subject
    for subject, sits in FIRST_GENERATION_SITS.items()
    for sit in sits
    for offset in (0, SECOND_GENERATION_OFFSET)
    if not (offset and sit == sits[1])
}
INTERFERER_SITS = frozenset({121, 141})
RESCUE_CENTRE_SIT = 185
NARRATIVE_SIT = 915
CHARACTERISTICS_SIT = 985


def sit_for(subject: Subject, alert: Alert) -> int:
    meosar = alert.detection.system is System.MEOSAR
    sit = FIRST_GENERATION_SITS[subject][2 * meosar + (alert.computed is not None)]
    return sit + SECOND_GENERATION_OFFSET * (alert.beacon.generation == 2)
