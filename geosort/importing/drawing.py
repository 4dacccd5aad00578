"""What a file holds, in its own coordinates, before anything is checked."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from geosort.region import MapError

Ring = NDArray[np.float64]


@dataclass(slots=True)
class Feature:
    properties: dict[str, Any]
    polygons: list[list[Ring]] = field(default_factory=list)
    """Each is its outer ring, then its holes."""
    loose_rings: list[Ring] = field(default_factory=list)
    """A shapefile's rings, of which only direction and nesting tell the holes."""
    has_points: bool = False
    problem: str | None = None
    repairs: list[str] = field(default_factory=list)

    @property
    def rings(self) -> list[Ring]:
        return [*(ring for polygon in self.polygons for ring in polygon), *self.loose_rings]

    def add_line(self, line: Ring) -> None:
        if (line[0] != line[-1]).any():
            raise MapError("it is a line that does not close, so it bounds no area")
        self.polygons.append([line])
        self.repairs.append("took a closed line as the area inside it")


@dataclass(frozen=True, slots=True)
class Drawing:
    features: list[Feature]
    crs: str | None = None


def ring_of(points: Any) -> Ring:
    """Without heights."""
    try:
        if any(isinstance(point, str) for point in points):
            raise TypeError
        ring = np.array([(point[0], point[1]) for point in points], dtype=float)
    except (LookupError, TypeError, ValueError, OverflowError):
        raise MapError("its coordinates are not lists of number pairs") from None
    if not np.isfinite(ring).all():
        raise MapError("one of its coordinates is not a number")
    if len(ring) < 3:
        raise MapError("it has a line or ring of fewer than three points")
    return ring
