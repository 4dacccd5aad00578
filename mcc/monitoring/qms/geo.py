"""GEOLUT availability (A.003 2.4.3)."""

from collections.abc import Iterator
from datetime import timedelta

from mcc.core.qms.daily_figures import Figure, Measure
from mcc.core.qms.days import DAY
from mcc.monitoring.qms.day_data import Survey

_SLOT = timedelta(minutes=20)


def figures(survey: Survey) -> Iterator[Figure]:
    start = survey.end - DAY
    filled = {
        (alert.source, satellite, reference.hex_id, (alert.detection.last - start) // _SLOT)
        for _, alert in survey.solutions(start)
        if (reference := survey.reference_of(alert))
        for satellite in alert.detection.satellites
    }
    for lut, its in survey.luts.items():
        for satellite in sorted(set(its.satellites) - survey.settings.unused_satellites):
            slots = [
                (lut, satellite, hex_id, slot) in filled
                for hex_id, reference in survey.references[lut].items()
                if satellite in (reference.settings.geo_satellites or [satellite])
                for slot in range(DAY // _SLOT)
                if survey.expects(reference, start + slot * _SLOT, start + (slot + 1) * _SLOT)
            ]
            if slots:
                yield Figure(
                    lut=lut,
                    satellite=satellite,
                    measure=Measure.GEO_AVAILABILITY,
                    good=sum(slots),
                    total=len(slots),
                )
