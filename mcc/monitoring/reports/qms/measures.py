"""How each column and ratio of the status tables is named, and the limits drawn with it."""

from dataclasses import dataclass

from mcc.core.qms.ratios import Measure, Part
from mcc.core.qms.standing import Metric

METRICS = {
    Metric.LEO_AVAILABILITY: "Availability",
    Metric.LEO_ACCURACY: "Accuracy",
    Metric.GEO_AVAILABILITY: "Availability",
    Metric.MEO_DETECTION: "Detection probability",
    Metric.MEO_LOCATION: "Location probability",
    Metric.MEO_ACCURACY: "Location accuracy",
    Metric.MEO_EHE_QUALITY: "Location EHE quality",
    Metric.MEO_LOCAL_ANTENNA: "Local antenna availability",
    Metric.MEO_TIMELINESS: "System timeliness",
}


@dataclass(frozen=True, slots=True)
class Described:
    metric: Metric
    detail: str
    """What tells it from its metric's other ratios."""
    limits: tuple[tuple[str, float], ...]
    """A.003 2.5.2 to 2.5.5. They are drawn here, and the core decides."""

    @property
    def title(self) -> str:
        return ", ".join(filter(None, (METRICS[self.metric], self.detail)))


def _graded(metric: Metric, detail: str, green: float, red: float) -> Described:
    return Described(metric, detail, (("Green from", green), ("Red below", red)))


MEASURES = {
    Measure.LEO_AVAILABILITY: Described(Metric.LEO_AVAILABILITY, "", (("Green from", 0.8),)),
    Measure.LEO_ACCURACY_5: _graded(Metric.LEO_ACCURACY, "5 km", 0.95, 0.6),
    Measure.LEO_ACCURACY_10: Described(Metric.LEO_ACCURACY, "10 km", (("Green from", 0.98),)),
    Measure.LEO_ACCURACY_20: Described(Metric.LEO_ACCURACY, "20 km", (("Red below", 0.8),)),
    Measure.GEO_AVAILABILITY: Described(Metric.GEO_AVAILABILITY, "", (("Green from", 0.8),)),
    Measure.MEO_DETECTION: Described(
        Metric.MEO_DETECTION, "", (("Green above", 0.99), ("Red below", 0.97))
    ),
    Measure.MEO_LOCATION_SINGLE: _graded(Metric.MEO_LOCATION, "single burst", 0.9, 0.65),
    Measure.MEO_LOCATION_MULTI: _graded(Metric.MEO_LOCATION, "multi burst", 0.98, 0.73),
    Measure.MEO_ACCURACY_SINGLE_5: _graded(Metric.MEO_ACCURACY, "single burst 5 km", 0.75, 0.5),
    Measure.MEO_ACCURACY_SINGLE_20: _graded(Metric.MEO_ACCURACY, "single burst 20 km", 0.9, 0.8),
    Measure.MEO_ACCURACY_MULTI_5: _graded(Metric.MEO_ACCURACY, "multi burst 5 km", 0.9, 0.65),
    Measure.MEO_ACCURACY_MULTI_20: _graded(Metric.MEO_ACCURACY, "multi burst 20 km", 0.9, 0.8),
    Measure.MEO_EHE_QUALITY: Described(
        Metric.MEO_EHE_QUALITY,
        "",
        (("Green above", 0.92), ("Green below", 0.98), ("Red up to", 0.91), ("Red from", 0.99)),
    ),
    Measure.MEO_LOCAL_ANTENNA: _graded(Metric.MEO_LOCAL_ANTENNA, "", 0.95, 0.8),
    Measure.MEO_TIMELINESS: _graded(Metric.MEO_TIMELINESS, "", 0.95, 0.8),
}
"""In the order of Table 2.4."""


def part_of(metric: Metric) -> Part:
    if metric is Metric.GEO_AVAILABILITY:
        return "geo"
    return "leo" if metric in (Metric.LEO_AVAILABILITY, Metric.LEO_ACCURACY) else "meo"


def lut_kind(part: Part) -> str:
    return f"{part.upper()}LUT"
