"""What a nodal MCC measures for the quality management system."""

from datetime import UTC, datetime
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, PositiveFloat, StringConstraints, model_validator

from mcc.settings.rules import HexId
from mcc.settings.section import Section
from mcc.settings.space import SatelliteNumber

_LutId = Annotated[str, StringConstraints(pattern=r"^[0-9]{4}$")]
_Time = Annotated[datetime, AfterValidator(lambda at: at if at.tzinfo else at.replace(tzinfo=UTC))]

_Percent = Annotated[float, Field(ge=0, le=100)]
_MeosarMeasure = Literal[
    "meo_accuracy_single_5",
    "meo_accuracy_single_20",
    "meo_accuracy_multi_5",
    "meo_accuracy_multi_20",
    "meo_location_single",
    "meo_location_multi",
    "meo_detection",
    "meo_local_antenna",
    "meo_timeliness",
    "meo_ehe_quality",
]

_DAY_SECONDS = 86_400
_SATELLITES = {"leolut": range(1, 200), "geolut": range(200, 300), "meolut": range(0)}


class Outage(Section):
    """A time in which a reference beacon is not operational (A.003 2.3.4)."""

    since: _Time
    """Such as 2025-03-10T12:00:00. UTC unless it has an offset."""

    until: _Time | None = None
    """Left out while the end is not known."""

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.until and self.until <= self.since:
            raise ValueError("until must be later than since")
        return self


class ReferenceBeacon(Section):
    """A designated reference beacon, by its hex ID."""

    name: str | None = Field(default=None, pattern=r"^[A-Za-z0-9 ().,'-]{1,40}$")
    """Shown in place of the hex ID."""

    latitude: float = Field(ge=-90, le=90)
    """Its true position, in degrees north."""

    longitude: float = Field(ge=-180, le=180)
    """Degrees east."""

    systems: tuple[Literal["leo", "geo", "meo"], ...] = Field(min_length=1)
    """The kinds of LUT that it is designated for."""

    luts: tuple[_LutId, ...] = ()
    """Only these LUTs. If none is given, all of those kinds."""

    geo_satellites: tuple[Annotated[int, Field(ge=200, le=299)], ...] = ()
    """Only the footprints of these GEOSAR satellites. If none is given, all."""

    period_seconds: int = Field(default=1800, ge=10, le=_DAY_SECONDS)
    """For MEOSAR, its transmission repetition period (TRP). It must divide a day."""

    first_burst_seconds: float = Field(default=0, ge=0)
    """For MEOSAR, how long after 00:00 UTC the first burst of the day's first TRP is sent."""

    outages: tuple[Outage, ...] = ()
    """When it is not used."""

    alternative_for: HexId | None = None
    """It is used only during the outages of this other beacon."""

    @model_validator(mode="after")
    def _has_a_daily_schedule(self) -> Self:
        if _DAY_SECONDS % self.period_seconds:
            raise ValueError(f"period_seconds must divide a day of {_DAY_SECONDS} seconds")
        if self.first_burst_seconds >= self.period_seconds:
            raise ValueError("first_burst_seconds must be less than period_seconds")
        return self


class AssessedLut(Section):
    """A LUT to assess, by its four-digit ID. It is assessed even if it sends nothing."""

    kind: Literal["leolut", "geolut", "meolut"]
    """`leolut`, `geolut` or `meolut`."""

    satellites: tuple[SatelliteNumber, ...] = ()
    """Those that it tracks. A GEOLUT needs one. A LEOLUT with none given tracks them all."""

    networked: bool = False
    """This MEOLUT uses other MEOLUTs' antennas, so the share of its own is measured."""

    @model_validator(mode="after")
    def _tracks_its_own_kind(self) -> Self:
        if self.kind == "geolut" and not self.satellites:
            raise ValueError("a GEOLUT needs its satellites, such as [264]")
        if wrong := [each for each in self.satellites if each not in _SATELLITES[self.kind]]:
            raise ValueError(f"satellite {wrong[0]} cannot be listed for a {self.kind.upper()}")
        return self


class Rates(Section):
    """In percent, in place of the standard's (A.003 2.5.5). One that is left out stays as it is."""

    green_from: _Percent | None = None
    """Green needs at least this."""

    green_above: _Percent | None = None
    """Green needs more than this."""

    green_below: _Percent | None = None
    """Green needs less than this."""

    green_plus_from: _Percent | None = None
    """Green becomes Green+ from this."""

    red_below: _Percent | None = None
    """Less than this is Red. Red outranks Green."""

    red_up_to: _Percent | None = None
    """This or less is Red."""

    red_from: _Percent | None = None
    """This or more is Red."""


class QmsSettings(Section):
    """The daily measures of a nodal MCC (A.003 2.3, 2.4). With no beacon, none is made."""

    beacons: dict[HexId, ReferenceBeacon] = Field(default={})
    luts: dict[_LutId, AssessedLut] = Field(default={})
    rates: dict[_MeosarMeasure, Rates] = Field(default={})

    unused_satellites: frozenset[SatelliteNumber] = frozenset()
    """Satellites that are not operational. Their passes and solutions are left out."""

    leo_days: int = Field(default=3, ge=1, le=14)
    """The analysis period for LEOLUTs."""

    leo_elevation_degrees: float = Field(default=0, ge=0, lt=90)
    """Above this elevation a LEOSAR satellite sees a reference beacon."""

    meo_days: int = Field(default=1, ge=1, le=14)
    """The analysis period for MEOLUTs."""

    meo_detection_days: int = Field(default=2, ge=1, le=14)
    """The same for their detection probability."""

    timely_minutes: PositiveFloat = 10
    """A MEOSAR solution is timely if it is received this soon after its last burst."""

    own_timely_minutes: PositiveFloat = 5
    """The same for this nodal MCC's own MEOLUTs."""

    catch_up_days: int = Field(default=7, ge=1, le=30)
    """After downtime, at most this many of the latest days are assessed."""

    backlog_minutes: float = Field(default=15, ge=0, le=1440)
    """How long an assessment that fell due during downtime waits for queued messages."""

    @model_validator(mode="after")
    def _names_what_is_listed(self) -> Self:
        names = [beacon.name or hex_id for hex_id, beacon in self.beacons.items()]
        if len(set(names)) < len(names):
            raise ValueError("two beacons have the same name")
        for hex_id, beacon in self.beacons.items():
            if unknown := [lut for lut in beacon.luts if lut not in self.luts]:
                raise ValueError(f"beacon {hex_id} names LUT {unknown[0]}, which qms.luts lacks")
            other = beacon.alternative_for
            if other and (other not in self.beacons or self.beacons[other].alternative_for):
                raise ValueError(f"beacon {hex_id}: alternative_for must name a main beacon")
        return self
