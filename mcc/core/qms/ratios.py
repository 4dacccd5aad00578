"""The ratios of A.003 2.4, each as its two counts."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import Literal

Part = Literal["leo", "geo", "meo"]
PARTS: tuple[Part, ...] = ("leo", "geo", "meo")


class Measure(StrEnum):
    LEO_AVAILABILITY = "leo_availability"
    LEO_ACCURACY_5 = "leo_accuracy_5"
    LEO_ACCURACY_10 = "leo_accuracy_10"
    LEO_ACCURACY_20 = "leo_accuracy_20"
    GEO_AVAILABILITY = "geo_availability"
    MEO_ACCURACY_SINGLE_5 = "meo_accuracy_single_5"
    MEO_ACCURACY_SINGLE_20 = "meo_accuracy_single_20"
    MEO_ACCURACY_MULTI_5 = "meo_accuracy_multi_5"
    MEO_ACCURACY_MULTI_20 = "meo_accuracy_multi_20"
    MEO_LOCATION_SINGLE = "meo_location_single"
    MEO_LOCATION_MULTI = "meo_location_multi"
    MEO_DETECTION = "meo_detection"
    MEO_LOCAL_ANTENNA = "meo_local_antenna"
    MEO_TIMELINESS = "meo_timeliness"
    MEO_EHE_QUALITY = "meo_ehe_quality"


@dataclass(frozen=True, slots=True, kw_only=True)
class Figure:
    """One ratio. A MEOLUT that is not networked has none for its local antennas."""

    lut: str
    """Its four digits, as in MF 11."""
    satellite: int | None = None
    """As in MF 6. None for a MEOLUT."""
    beacon: str | None = None
    """A reference beacon, or None for all together, which is what decides the status."""
    measure: Measure
    good: int
    total: int
    sample: int | None = None
    """The count that the standard's minimum applies to, where that is not `total`."""

    @property
    def ratio(self) -> Fraction | None:
        return Fraction(self.good, self.total) if self.total else None
