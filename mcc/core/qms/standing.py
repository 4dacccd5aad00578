"""What the QMS remembers: each LUT's status today, and day by day (A.003 Tables 2.1 to 2.4)."""

from datetime import date, datetime
from enum import StrEnum

from mcc.core.qms.ratios import PARTS, Figure, Part
from mcc.core.state import ALL, Shelf, State
from mcc.values import replace, value

DAYS_KEPT = 400


class Status(StrEnum):
    GREEN_PLUS = "Green+"
    GREEN = "Green"
    YELLOW = "Yellow"
    RED = "Red"


class Mark(StrEnum):
    """Shown in place of the status, which is kept."""

    NO_INFORMATION = "n/i"
    NOT_APPLICABLE = "n/a"


class Metric(StrEnum):
    """A column of the status tables."""

    LEO_AVAILABILITY = "leo_availability"
    LEO_ACCURACY = "leo_accuracy"
    GEO_AVAILABILITY = "geo_availability"
    MEO_DETECTION = "meo_detection"
    MEO_LOCATION = "meo_location"
    MEO_ACCURACY = "meo_accuracy"
    MEO_EHE_QUALITY = "meo_ehe_quality"
    MEO_LOCAL_ANTENNA = "meo_local_antenna"
    MEO_TIMELINESS = "meo_timeliness"


@value
class Component:
    """A cell of Table 2.4: one ratio, for one reference beacon or for all."""

    figure: Figure
    status: Status | None
    """None is shown as n/i."""


@value
class Standing:
    lut: str
    satellite: int | None
    metric: Metric
    status: Status
    mark: Mark | None
    since: date
    """The assessed day that gave this status."""
    day: date
    """The latest day assessed."""
    days_failing: int = 0
    """Successive days that missed the criterion."""
    suppressed: bool = False
    """Whether positions are withheld. `standings` fills it in, for accuracy only."""
    components: tuple[Component, ...] = ()
    announced: Status = Status.GREEN
    """The status last acted on. It lags only while old days are caught up."""

    @property
    def key(self) -> str:
        return history_key(self.lut, self.satellite, self.metric)

    @property
    def shown(self) -> str:
        return self.mark or self.status


@value
class Assessed:
    day: date
    at: datetime
    standings: tuple[Standing, ...] = ()


ASSESSED = Shelf("qms_assessed", Assessed)
"""By part, the last day assessed and the standings after it."""


@value
class Day:
    day: date
    status: Status
    mark: Mark | None
    figures: tuple[Figure, ...]
    """For all reference beacons together."""


@value
class History:
    days: tuple[Day, ...] = ()


HISTORY = Shelf("qms_history", History)
"""By `history_key`, the latest last."""


@value
class Suppression:
    """A LUT whose Doppler or DOA positions are not used."""

    lut: str
    satellite: int | None
    """None for every satellite."""
    since: datetime
    reason: str


@value
class Suppressions:
    active: tuple[Suppression, ...] = ()

    def covering(self, lut: str, satellite: int | None) -> Suppression | None:
        for each in self.active:
            if each.lut == lut and each.satellite in (None, satellite):
                return each
        return None


SUPPRESSIONS = Shelf("qms_suppressions", Suppressions)
"""All under one key. A member MCC has these and no standings."""


def history_key(lut: str, satellite: int | None, metric: Metric) -> str:
    return f"{lut}/{satellite or ''}/{metric}"


def last_assessed(state: State, part: Part) -> date | None:
    assessed = state.get(ASSESSED, part)
    return assessed.day if assessed else None


def suppressions(state: State) -> Suppressions:
    return state.get(SUPPRESSIONS, ALL) or Suppressions()


def standings(state: State) -> list[Standing]:
    """By part, then LUT, satellite and metric."""
    withheld = suppressions(state)
    return [
        replace(each, suppressed=bool(withheld.covering(each.lut, each.satellite)))
        if each.metric in (Metric.LEO_ACCURACY, Metric.MEO_ACCURACY)
        else each
        for part in PARTS
        if (assessed := state.get(ASSESSED, part))
        for each in assessed.standings
    ]


def history(state: State, standing: Standing) -> tuple[Day, ...]:
    return (state.get(HISTORY, standing.key) or History()).days
