"""What T.005 computes with, whether it comes from the archive or from files."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum

from mcc.distribution.geometry import Position


class Channel(StrEnum):
    """The processing modes that are commissioned apart (5.1.1 to 5.1.4)."""

    SARP = "SARP"
    SARR = "SARR"
    SARP_SARR = "SARP/SARR"
    SARP_GEOSAR = "SARP/GEOSAR"
    """With or without SARR."""
    SARR_GEOSAR = "SARR/GEOSAR"
    NOT_STATED = "not stated"

    @classmethod
    def of(cls, sources: str) -> "Channel":
        """By the letters of Annex E.3, note 5."""
        if "C" in sources:
            return cls.SARP_GEOSAR if "S" in sources else cls.SARR_GEOSAR
        if "S" in sources:
            return cls.SARP_SARR if "G" in sources else cls.SARP
        return cls.SARR if sources else cls.NOT_STATED

    @property
    def uses_geosar(self) -> bool:
        return self in (Channel.SARP_GEOSAR, Channel.SARR_GEOSAR)

    @property
    def has_global_mode(self) -> bool:
        """Only the SARP stores what it hears."""
        return self not in (Channel.SARR, Channel.SARR_GEOSAR)


@dataclass(frozen=True, slots=True, kw_only=True)
class Solution:
    """A row of Annex E.3, with the fields in its order. None is a blank."""

    lut: str
    location: str | None = None
    hex_id: str
    message: str | None = None
    satellite: int | None = None
    tca: datetime | None = None
    b_tca: datetime | None = None
    aos: datetime | None = None
    los: datetime | None = None
    window_factor: int | None = None
    processed: datetime | None = None
    number: int | None = None
    transmitted: datetime | None = None
    first_point_seconds: int | None = None
    last_point_seconds: int | None = None
    a_latitude: float | None = None
    a_longitude: float | None = None
    a_cta: float | None = None
    a_heading: int | None = None
    a_major: float | None = None
    a_minor: float | None = None
    bias: float | None = None
    b_latitude: float | None = None
    b_longitude: float | None = None
    b_cta: float | None = None
    b_heading: int | None = None
    b_major: float | None = None
    b_minor: float | None = None
    a_probability: int | None = None
    points: int | None = None
    confidence: int | None = None
    sources: str | None = None
    geolut: str | None = None
    geosar_satellite: str | None = None
    comments: str | None = None

    @property
    def channel(self) -> Channel:
        return Channel.of(self.sources or "")

    @property
    def is_global(self) -> bool:
        """Annex E has no such flag: a TCA outside the LUT's own pass shows it, or a comment."""
        if self.comments in ("GLOBAL", "LOCAL"):
            return self.comments == "GLOBAL"
        if self.tca and self.aos and self.los:
            return not self.aos <= self.tca <= self.los
        return False


@dataclass(frozen=True, slots=True, kw_only=True)
class Pass:
    """A row of Annex E.2."""

    lut: str
    satellite: int | None
    orbit: int | None
    aos: datetime | None
    los: datetime | None
    scheduled: bool | None
    tracked: bool | None
    has_solution: bool | None
    manual: bool | None


@dataclass(frozen=True, slots=True, kw_only=True)
class KnownBeacon:
    """A row of Annex E.4."""

    number: int | None = None
    location: str | None = None
    hex_id: str
    latitude: float
    longitude: float
    type: str | None = None
    country: str | None = None
    activation: datetime | None = None
    deactivation: datetime | None = None
    on: datetime | None = None
    off: datetime | None = None
    comments: str | None = None

    @property
    def position(self) -> Position:
        return Position(self.latitude, self.longitude)

    def time_from(self, when: datetime) -> timedelta:
        """Zero while it was on."""
        start, end = self.on or self.activation or when, self.off or self.deactivation or when
        return max(start - when, when - end, timedelta())


class KnownBeacons:
    """A beacon that was moved has a row for each place."""

    def __init__(self, beacons: Iterable[KnownBeacon]) -> None:
        self.all = list(dict.fromkeys(beacons))
        self._by_id: dict[str, list[KnownBeacon]] = {}
        for beacon in self.all:
            self._by_id.setdefault(beacon.hex_id, []).append(beacon)

    def __contains__(self, hex_id: str) -> bool:
        return hex_id in self._by_id

    def behind(self, solution: Solution) -> KnownBeacon | None:
        places, when = self._by_id.get(solution.hex_id, []), solution.tca
        if when is None:
            return places[0] if len(places) == 1 else None
        return min(places, key=lambda each: each.time_from(when), default=None)
