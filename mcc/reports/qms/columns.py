"""How each column and ratio of the status tables is named, and the limits drawn with it."""

from dataclasses import dataclass

from mcc.core.qms.criteria import rates_of
from mcc.core.qms.ratios import Measure, Part
from mcc.core.qms.standing import Metric
from mcc.settings.qms import QmsSettings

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

    @property
    def title(self) -> str:
        return ", ".join(filter(None, (METRICS[self.metric], self.detail)))


MEASURES = {
    Measure.LEO_AVAILABILITY: Described(Metric.LEO_AVAILABILITY, ""),
    Measure.LEO_ACCURACY_5: Described(Metric.LEO_ACCURACY, "5 km"),
    Measure.LEO_ACCURACY_10: Described(Metric.LEO_ACCURACY, "10 km"),
    Measure.LEO_ACCURACY_20: Described(Metric.LEO_ACCURACY, "20 km"),
    Measure.GEO_AVAILABILITY: Described(Metric.GEO_AVAILABILITY, ""),
    Measure.MEO_DETECTION: Described(Metric.MEO_DETECTION, ""),
    Measure.MEO_LOCATION_SINGLE: Described(Metric.MEO_LOCATION, "single burst"),
    Measure.MEO_LOCATION_MULTI: Described(Metric.MEO_LOCATION, "multi burst"),
    Measure.MEO_ACCURACY_SINGLE_5: Described(Metric.MEO_ACCURACY, "single burst 5 km"),
    Measure.MEO_ACCURACY_SINGLE_20: Described(Metric.MEO_ACCURACY, "single burst 20 km"),
    Measure.MEO_ACCURACY_MULTI_5: Described(Metric.MEO_ACCURACY, "multi burst 5 km"),
    Measure.MEO_ACCURACY_MULTI_20: Described(Metric.MEO_ACCURACY, "multi burst 20 km"),
    Measure.MEO_EHE_QUALITY: Described(Metric.MEO_EHE_QUALITY, ""),
    Measure.MEO_LOCAL_ANTENNA: Described(Metric.MEO_LOCAL_ANTENNA, ""),
    Measure.MEO_TIMELINESS: Described(Metric.MEO_TIMELINESS, ""),
}
"""In the order of Table 2.4."""


def limits_of(measure: Measure, settings: QmsSettings) -> tuple[tuple[str, float], ...]:
    """Green's first. Where two fall together, only the first."""
    names: dict[float, str] = {}
    for name, rate in sorted(rates_of(measure, settings).items()):
        names.setdefault(float(rate), name.replace("_plus", "+").replace("_", " ").capitalize())
    return tuple((name, rate) for rate, name in names.items())


def part_of(metric: Metric) -> Part:
    if metric is Metric.GEO_AVAILABILITY:
        return "geo"
    return "leo" if metric in (Metric.LEO_AVAILABILITY, Metric.LEO_ACCURACY) else "meo"


def lut_kind(part: Part) -> str:
    return f"{part.upper()}LUT"
