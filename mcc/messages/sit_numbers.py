"""Which SIT carries which kind of alert."""

from enum import Enum

from mcc.distribution.alert import Alert, System
from mcc.distribution.judgement import Judgement, News
from mcc.distribution.site import CONFIRMED_STATUS


class Subject(Enum):
    """The SITs: LEOSAR or GEOSAR without and with Doppler, then MEOSAR without and with DOA."""

    INCIDENT = (122, 125, 142, 145)
    CONFLICT = (123, 126, 143, 146)
    CONFIRMATION = (124, 127, 144, 147)
    NOCR = (132, 133, 136, 137)
    RETURN_LINK = (134, 135, 138, 139)


SUBJECTS = {sit: subject for subject in Subject for sit in subject.value}
RESCUE_CENTRE_SIT = 185


def subject_of(judgement: Judgement) -> Subject:
    if judgement.action >= CONFIRMED_STATUS:
        return Subject.CONFIRMATION
    return Subject.CONFLICT if judgement.news is News.CONFLICT else Subject.INCIDENT


def sit_for(subject: Subject, alert: Alert) -> int:
    meosar = alert.detection.system is System.MEOSAR
    return subject.value[2 * meosar + (alert.computed is not None)]
