"""A grid that answers most positions with no geometry, and the rest with one test or two."""

from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Polygon

_CELL_DEGREES = 2
_ROWS = 180 // _CELL_DEGREES + 1  # The last row and column hold latitude 90 and longitude 180.
_COLUMNS = 360 // _CELL_DEGREES + 1
_MARGIN_DEGREES = 1e-9


class Grid:
    """For each cell, the regions that cover it whole and the polygons with an edge in it."""

    def __init__(self, names: Sequence[str], polygons: Sequence[Polygon]) -> None:
        self._covering: list[tuple[str, ...]] = [()] * (_ROWS * _COLUMNS)
        self._crossing: list[tuple[tuple[str, Polygon], ...]] = [()] * (_ROWS * _COLUMNS)
        for name, polygon in sorted(zip(names, polygons, strict=True), key=lambda pair: pair[0]):
            shapely.prepare(polygon)
            crossed = _cells_on_edges(polygon)
            for cell in np.flatnonzero(crossed).tolist():
                self._crossing[cell] += ((name, polygon),)
            for cell in _cells_inside(polygon, crossed).tolist():
                if name not in self._covering[cell]:
                    self._covering[cell] += (name,)

    def names_at(self, latitude: float, longitude: float) -> tuple[str, ...]:
        """Sorted. A position on an edge is in the regions on both sides."""
        row = int((latitude + 90) / _CELL_DEGREES)
        cell = row * _COLUMNS + int((longitude + 180) / _CELL_DEGREES)
        found = self._covering[cell]
        for name, polygon in self._crossing[cell]:
            if name not in found and shapely.intersects_xy(polygon, longitude, latitude):
                found = tuple(sorted((*found, name))) if found else (name,)
        return found


def _columns_and_rows(points: NDArray[np.float64]) -> NDArray[np.intp]:
    return (np.add(points, (180, 90)) / _CELL_DEGREES).astype(np.intp)


def _cells_on_edges(polygon: Polygon) -> NDArray[np.bool_]:
    """Marks every cell that an edge touches, and perhaps a few that it only passes."""
    crossed = np.zeros((_ROWS, _COLUMNS), dtype=bool)
    # A piece shorter than a cell lies within the cells at the corners of its bounding box.
    for ring in shapely.get_rings(polygon):
        points = shapely.get_coordinates(shapely.segmentize(ring, _CELL_DEGREES / 2))
        low = _columns_and_rows(np.minimum(points[:-1], points[1:]) - _MARGIN_DEGREES)
        high = _columns_and_rows(np.maximum(points[:-1], points[1:]) + _MARGIN_DEGREES)
        for rows in (low[:, 1], high[:, 1]):
            for columns in (low[:, 0], high[:, 0]):
                crossed[rows, columns] = True
    return crossed


def _cells_inside(polygon: Polygon, crossed: NDArray[np.bool_]) -> NDArray[np.intp]:
    """A cell that no edge touches is inside if its centre is."""
    (west, south), (east, north) = _columns_and_rows(np.reshape(polygon.bounds, (2, 2)))
    rows, columns = np.nonzero(~crossed[south : north + 1, west : east + 1])
    rows, columns = rows + south, columns + west
    inside = shapely.intersects_xy(
        polygon, (columns + 0.5) * _CELL_DEGREES - 180, (rows + 0.5) * _CELL_DEGREES - 90
    )
    cells: NDArray[np.intp] = (rows * _COLUMNS + columns)[inside]
    return cells
