"""What the archive keeps of a solution, so that nothing has to be parsed again to search it."""

from mcc.beacon import Beacon
from mcc.core.outcome import Fix, Observation
from mcc.distribution.alert import Alert, Doppler
from mcc.distribution.matching.matched import News
from mcc.distribution.owed import Owed
from mcc.messages.reading import Fields
from sid_formats import Formats


def observe(alert: Alert, owed: Owed | None, formats: Formats) -> Observation:
    """Of the alert as it came, with any position that then failed validation."""
    known = alert.beacon if alert.beacon.valid else owed.identified if owed else None
    fields, computed, fixes = alert.received.fields, alert.computed, []
    if isinstance(computed, Doppler):
        fixes.append(Fix("doppler_a", *computed.a, _ellipse(fields, "a_", formats)))
        fixes.append(Fix("doppler_b", *computed.b, _ellipse(fields, "b_", formats)))
    elif computed:
        fixes.append(Fix("doa", *computed.position, _ellipse(fields, "", formats)))
    if alert.encoded:
        fixes.append(Fix("encoded", *alert.encoded.position))
    return Observation(
        alert.message,
        known.kind.value if known else None,
        known.country_code if known else None,
        vessel_of(known) if known else None,
        alert.source,
        alert.detection.system.value,
        alert.detection.last.isoformat(),
        tuple(fixes),
        owed is not None and owed.matched.news is News.CONFLICT,
    )


def vessel_of(beacon: Beacon) -> str | None:
    """The ship or aircraft that the beacon is coded with."""
    its = beacon.identity
    return its.mmsi or its.call_sign or its.registration or its.aircraft_address


def _ellipse(fields: Fields, side: str, formats: Formats) -> tuple[int, float, float] | None:
    angle, major, minor = f"{side}ellipse_angle", f"{side}ellipse_major", f"{side}ellipse_minor"
    try:
        axes = formats.number(major, fields[major]), formats.number(minor, fields[minor])
        if not axes[0] or not axes[1]:
            return None
        # An axis that overflows its field reads as infinite, which JSON cannot hold.
        return int(fields[angle]), float(fields[major]), float(fields[minor])
    except (KeyError, ValueError):
        return None  # No alert may be lost for the sake of a drawing.
