"""Which SIT carries which kind of alert."""

from mcc.distribution.addressing.alert_sits import FIRST_GENERATION_SITS, SECOND_GENERATION_OFFSET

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
