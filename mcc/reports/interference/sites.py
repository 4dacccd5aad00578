"""Groups interferer solutions into sites, by position alone (A.003 5.2 and 5.4)."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import product
from math import atan2, cos, degrees, hypot, radians, sin, sqrt

from mcc.distribution.alert import Computed, Doa, Doppler
from mcc.distribution.geometry import Position
from mcc.distribution.matching import compare
from mcc.settings import Rules

CLOSES_AFTER = timedelta(days=60)
EARTH_KM = 6371.0
LONE_SOLUTIONS_KEPT = 20_000
RECENT_KEPT = 16
"""Enough to know a pass again when another LUT reports it."""

Cube = tuple[int, ...]


def _unit(position: Position) -> tuple[float, float, float]:
    north, east = radians(position.latitude), radians(position.longitude)
    return cos(north) * cos(east), cos(north) * sin(east), sin(north)


@dataclass(slots=True)
class Scatter:
    """Positions summed as unit vectors, whose mean holds across the date line and the poles."""

    count: int = 0
    x: float = 0
    y: float = 0
    z: float = 0

    def add(self, position: Position) -> "Scatter":
        x, y, z = _unit(position)
        self.count, self.x, self.y, self.z = self.count + 1, self.x + x, self.y + y, self.z + z
        return self

    @property
    def mean(self) -> Position:
        north = atan2(self.z, hypot(self.x, self.y))
        return Position(degrees(north), degrees(atan2(self.y, self.x)))

    @property
    def radius_km(self) -> float:
        """The standard deviations north and east, combined (Table B.1 note 8)."""
        return EARTH_KM * sqrt(2 * max(0, 1 - hypot(self.x, self.y, self.z) / self.count))


@dataclass(slots=True, eq=False)
class Site:
    number: int
    sides: list[Scatter]
    """Two, until a further pass tells the position from its image."""
    first: datetime
    last: datetime
    first_on_last_day: datetime
    recent: deque[Computed] = field(default_factory=lambda: deque(maxlen=RECENT_KEPT))
    total: int = 0
    in_period: Counter[int | None] = field(default_factory=Counter)
    """Observations by LEOSAR satellite. MEOSAR's are under None."""
    bias_sum_hz: float = 0
    biases: int = 0

    @property
    def is_leosar(self) -> bool:
        return isinstance(self.recent[0], Doppler)

    def observe(self, new: Computed, bias_hz: float | None, *, in_period: bool) -> None:
        heard = time_of(new)
        self.recent.append(new)
        self.total += 1
        if heard.date() > self.last.date():
            self.first_on_last_day = heard
        elif heard.date() == self.last.date():
            self.first_on_last_day = min(self.first_on_last_day, heard)
        self.first, self.last = min(self.first, heard), max(self.last, heard)
        if in_period:
            self.in_period[new.spacecraft if isinstance(new, Doppler) else None] += 1
        if bias_hz is not None:
            self.bias_sum_hz += bias_hz
            self.biases += 1


def time_of(solution: Computed) -> datetime:
    return solution.tca if isinstance(solution, Doppler) else solution.last


class Sites:
    """LEOSAR and MEOSAR solutions are kept apart, as in A.001 4.2.9."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        # A little over the match distance, for the Earth is not quite the sphere of the grid.
        self._cube_km = 1.02 * max(rules.interferer_match_km, 1)
        self._grid: dict[Cube, set[Site]] = defaultdict(set)
        self._lone: dict[Site, None] = {}
        self._number = 0
        self.confirmed: dict[Site, None] = {}
        """Those with two observations or more."""

    def add(self, new: Computed, bias_hz: float | None, message: int, *, in_period: bool) -> None:
        heard, site = time_of(new), self._nearest(new)
        if site is None:
            # From the archive's ID, so that pruning older messages renumbers no site.
            self._number = max(message, self._number + 1)
            sides = [Scatter().add(position) for position in new.positions]
            site = Site(self._number, sides, heard, heard, heard)
            self._lone[site] = None
            if len(self._lone) > LONE_SOLUTIONS_KEPT:
                self._drop(next(iter(self._lone)))
        elif any(self._is_repeat(new, old) for old in site.recent):
            return
        else:
            self._drop(site)
            # Sides that match one and the same new position are one side.
            taken: dict[Position, Scatter] = {}
            for pair, side in self._matches(site, new):
                taken.setdefault(pair.one, side)
            site.sides = [side.add(position) for position, side in taken.items()]
            self.confirmed[site] = None
        site.observe(new, bias_hz, in_period=in_period)
        for side in site.sides:
            self._grid[self._cube(side.mean)].add(site)

    def forget_closed(self, by: datetime) -> None:
        for site in [*self._lone, *self.confirmed]:
            if by - site.last >= CLOSES_AFTER and not site.in_period:
                self._drop(site)

    def _drop(self, site: Site) -> None:
        self._lone.pop(site, None)
        self.confirmed.pop(site, None)
        for cube in {self._cube(side.mean) for side in site.sides}:
            self._grid[cube].discard(site)
            if not self._grid[cube]:
                del self._grid[cube]

    def _cube(self, position: Position) -> Cube:
        return tuple(int(axis * EARTH_KM // self._cube_km) for axis in _unit(position))

    def _around(self, position: Position) -> Iterator[Site]:
        for cube in product(*(range(axis - 1, axis + 2) for axis in self._cube(position))):
            yield from self._grid.get(cube, ())

    def _matches(self, site: Site, new: Computed) -> list[tuple[compare.Pair, Scatter]]:
        limit = self._rules.interferer_match_km
        pairs = ((compare.nearest(new.positions, side.mean, limit), side) for side in site.sides)
        return sorted((each for each in pairs if each[0].matches), key=lambda each: each[0])

    def _nearest(self, new: Computed) -> Site | None:
        """A confirmed site comes before one that may be an image."""
        found = [
            (site.total == 1, matches[0][0].km, site.number, site)
            for site in {site for position in new.positions for site in self._around(position)}
            if site.is_leosar == isinstance(new, Doppler)
            and time_of(new) - site.last < CLOSES_AFTER
            and (matches := self._matches(site, new))
        ]
        return min(found)[-1] if found else None

    def _is_repeat(self, new: Computed, old: Computed) -> bool:
        if isinstance(new, Doa) and isinstance(old, Doa):
            return compare.dependent_event(new, old, self._rules)
        assert isinstance(new, Doppler)
        assert isinstance(old, Doppler)
        return compare.same_event(new, old, self._rules)
