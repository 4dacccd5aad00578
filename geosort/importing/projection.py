"""From a file's coordinate reference system to WGS 84 longitude and latitude."""

import numpy as np
import shapely
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from geosort.importing.drawing import Ring
from geosort.region import MapError

_WGS_84 = CRS("OGC:CRS84")
_FIRST_STEP_METRES = 100_000
_TOLERANCE_DEGREES = 1e-4  # About 11 metres.
_WIDEST_STEP_DEGREES = 5
_MOST_HALVINGS = 20
_LARGEST_DATUM_SHIFT_DEGREES = 0.05
_EQUATOR_METRES = 40_075_017


class Projection:
    def __init__(self, crs: str | None) -> None:
        try:
            self._crs = CRS.from_user_input(crs).to_2d() if crs else _WGS_84
            if not (self._crs.is_geographic or self._crs.is_projected):
                raise MapError(f"{self._crs.name} is no CRS of a map; give another with --crs")
            self._transformer = Transformer.from_crs(self._crs, _WGS_84, always_xy=True)
        except ProjError:
            raise MapError(f"unknown CRS {crs!r:.80}; give one such as --crs EPSG:2154") from None
        self.name: str = self._crs.name
        self.is_projected: bool = self._crs.is_projected
        self.is_wgs_84: bool = self._crs.equals(_WGS_84, ignore_axis_order=True)

    def to_degrees(self, ring: Ring) -> Ring:
        """The ring must be closed."""
        if self.is_projected:
            return self._unprojected(ring)
        if np.abs(ring).max() > 360:
            raise MapError(
                f"{ring[np.abs(ring).max(axis=1).argmax()].tolist()} is not in degrees;"
                " if the map is projected, name its CRS with --crs"
            )
        return ring if self.is_wgs_84 else self._on_wgs_84(ring)

    def _transformed(self, points: Ring) -> Ring:
        degrees = np.column_stack(self._transformer.transform(points[:, 0], points[:, 1]))
        if not (finite := np.isfinite(degrees).all(axis=1)).all():
            raise MapError(f"{points[~finite][0].tolist()} is not on Earth in {self.name}")
        return degrees

    def _on_wgs_84(self, ring: Ring) -> Ring:
        degrees = self._transformed(ring)
        degrees[:, 0] += 360 * np.round((ring[:, 0] - degrees[:, 0]) / 360)
        # A cut at the antimeridian or a pole belongs to the map's frame, not to the ground.
        on_frame = np.abs(ring) == (180, 90)
        on_frame &= np.abs(degrees - ring) < _LARGEST_DATUM_SHIFT_DEGREES
        on_frame[:, 0] |= on_frame[:, 1]
        return np.where(on_frame, ring, degrees)

    def _unprojected(self, ring: Ring) -> Ring:
        """An edge is straight on the projection, so it gets points wherever it bends in degrees."""
        metres_a_unit = self._crs.axis_info[0].unit_conversion_factor
        if np.abs(ring).max() <= 360 and metres_a_unit < 2:
            raise MapError(
                f"its coordinates look like degrees, not {self.name}; correct with --crs"
            )
        if np.ptp(ring, axis=0).max() * metres_a_unit > 2 * _EQUATOR_METRES:
            raise MapError(f"it is larger than the Earth in {self.name}")
        line = shapely.segmentize(shapely.LineString(ring), _FIRST_STEP_METRES / metres_a_unit)
        points = shapely.get_coordinates(line)
        degrees = self._transformed(points)
        for _ in range(_MOST_HALVINGS):
            middles = (points[:-1] + points[1:]) / 2
            true_middles = self._transformed(middles)
            steps = _short_way(np.diff(degrees, axis=0))
            errors = _short_way(true_middles - degrees[:-1]) - steps / 2
            errors[:, 0] *= np.cos(np.radians(true_middles[:, 1]))
            bent = np.hypot(*errors.T) > _TOLERANCE_DEGREES
            places = np.flatnonzero(bent | (np.abs(steps[:, 0]) > _WIDEST_STEP_DEGREES))
            if not len(places):
                break
            points = np.insert(points, places + 1, middles[places], axis=0)
            degrees = np.insert(degrees, places + 1, true_middles[places], axis=0)
        return degrees


def _short_way(steps: Ring) -> Ring:
    return np.column_stack(((steps[:, 0] + 180) % 360 - 180, steps[:, 1]))
