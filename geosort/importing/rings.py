"""A ring on the globe to the area that it bounds on the flat map, cut at the antimeridian."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from geosort.importing.drawing import Ring
from geosort.region import MapError, polygons_of

_SNAP_DEGREES = 1e-5  # About a metre: rounding that has missed a pole or the antimeridian.
_AT_POLE_DEGREES = 1e-3
_WIDEST_JUMP_DEGREES = 90  # An edge this short one way round is three times as long the other.
_LOWEST_CAP_LATITUDE = 45
_SPECK_SQUARE_DEGREES = 1e-6


@dataclass(frozen=True, slots=True)
class Bounded:
    area: BaseGeometry
    is_anticlockwise: bool


def area_inside(ring: Ring, repairs: list[str]) -> Bounded:
    """The ring is closed and in degrees. What is done to it is added to `repairs`."""
    ring = _snapped(ring)
    if len(ring) < 4:
        raise MapError(f"the ring at {ring[0].tolist()} bounds no area")
    if (np.abs(ring[:, 0]) > 180).any():
        repairs.append("brought longitudes beyond 180 into the range -180 to 180")
    if (np.abs(ring[:, 1]) == 90).any():
        flat = _through_pole(ring, repairs)
    else:
        flat = _unwound(ring, repairs, closed=True)
        if abs(flat[-1, 0] - flat[0, 0]) > 180:
            flat = _capped(flat, repairs)
    if len(np.unique(flat, axis=0)) < 3:
        raise MapError(f"the ring at {ring[0].tolist()} bounds no area")
    outline = shapely.LinearRing(np.vstack((flat[:-1], flat[:1])))
    return Bounded(_cut(_untangled(outline, repairs), repairs), outline.is_ccw)


def _snapped(ring: Ring) -> Ring:
    near_frame = np.abs(np.abs(ring) - (180, 90)) < _SNAP_DEGREES
    ring = np.where(near_frame, np.sign(ring) * (180, 90), ring)
    if (beyond := np.abs(ring[:, 1]) > 90).any():
        raise MapError(
            f"{ring[beyond][0].tolist()} has a latitude beyond 90;"
            " if the whole file has latitude first, add --swap-axes"
        )
    return ring[np.r_[True, np.diff(ring, axis=0).any(axis=1)]]


def _unwound(line: Ring, repairs: list[str], closed: bool) -> Ring:
    """The line with no jump in longitude, so that it may run off the side of the map."""
    steps = np.diff(line, axis=0)
    turns = np.zeros(len(line))
    for edge in np.flatnonzero(np.abs(steps[:, 0]) > 180).tolist():
        step = steps[edge, 0]
        if abs(step) == 360 and _is_side_of_band(steps, edge, closed):
            continue
        turns[edge + 1] = -round(step / 360)
        if abs(step + 360 * turns[edge + 1]) > _WIDEST_JUMP_DEGREES:
            raise MapError(
                f"the edge from {line[edge].tolist()} to {line[edge + 1].tolist()}"
                " may go either way round the Earth; add a point along it"
            )
        repairs.append("took edges that span over 180 degrees the short way round")
    return line + np.outer(np.cumsum(turns), (360, 0))


def _is_side_of_band(steps: Ring, edge: int, closed: bool) -> bool:
    """An edge right across the map is meant if the ring comes and goes back along the seam."""
    if not closed and edge in (0, len(steps) - 1):
        return False
    before, after = steps[edge - 1], steps[(edge + 1) % len(steps)]
    return bool(before[0] == after[0] == 0 and before[1] * after[1] < 0)


def _with_meridians(ring: Ring, repairs: list[str]) -> Ring:
    """The ring's corners, with a lone point at a pole spread to the longitudes of its neighbours.

    Two or more points there were drawn for the flat map, and their longitudes are meant.
    """
    corners = ring[:-1]
    points: list[tuple[float, float]] = []
    for before, (x, y), after in zip(
        np.roll(corners, 1, axis=0), corners, np.roll(corners, -1, axis=0), strict=True
    ):
        is_lone = y not in (before[1], after[1])
        longitudes = [
            other_x if other_y != y and (is_lone or abs(other_y - y) < _AT_POLE_DEGREES) else x
            for other_x, other_y in (before, after)
        ]
        if abs(y) != 90 or (longitudes == [x, x] and not is_lone):
            points.append((x, y))
        else:
            points += ((longitude, y) for longitude in longitudes)
            repairs.append("drew edges that end at a pole along their meridians")
    return np.array(points)


def _through_pole(ring: Ring, repairs: list[str]) -> Ring:
    """A pole is one point on the globe and a side of the flat map, which the ring runs along."""
    corners = _with_meridians(ring, repairs)
    # Only the stretches between visits to a pole say where the ring is.
    along_pole = (np.abs(corners[:, 1]) == 90) & (corners[:, 1] == np.roll(corners[:, 1], 1))
    starts = np.flatnonzero(along_pole)
    pieces = np.split(np.roll(corners, -starts[0], axis=0), starts[1:] - starts[0])
    stretches = [_unwound(piece, repairs, closed=False) for piece in pieces if len(piece) > 1]
    if not stretches:
        raise MapError(f"the ring at {ring[0].tolist()} bounds no area")
    for before, stretch in pairwise(stretches):
        if abs(jump := stretch[0, 0] - before[-1, 0]) > 180 and abs(jump) != 360:
            if not (np.abs(np.diff(ring[:, 0])) > 180).any():
                continue  # The file has points along the pole that show the long way.
            stretch[:, 0] -= 360 * round(jump / 360)
            if abs(stretch[0, 0] - before[-1, 0]) > _WIDEST_JUMP_DEGREES:
                raise MapError("an edge along a pole may go either way round; add a point along it")
    return np.vstack((*stretches, stretches[0][:1]))


def _capped(line: Ring, repairs: list[str]) -> Ring:
    """Closes over the pole a ring that goes round the Earth."""
    turn = line[-1, 0] - line[0, 0]
    pole = math.copysign(90, line[0, 1])
    if abs(turn) > 540 or (line[:, 1] * np.sign(pole)).min() < _LOWEST_CAP_LATITUDE:
        raise MapError(
            "a ring goes round the Earth, and either side may be meant; draw it out to its pole,"
            " or add points along its longest edge"
        )
    repairs.append(f"closed a ring over the {'North' if pole > 0 else 'South'} Pole")
    # From the point nearest the pole, the way there crosses no other edge.
    start = int(np.abs(line[:, 1]).argmax())
    line = np.vstack((line[start:-1], line[: start + 1] + np.array((turn, 0))))
    return np.vstack((line, (line[-1, 0], pole), (line[0, 0], pole), line[0]))


def _untangled(outline: shapely.LinearRing, repairs: list[str]) -> BaseGeometry:
    """Programs fill a crossed ring by one of two rules. It has one meaning if they agree."""
    if (polygon := shapely.Polygon(outline)).is_valid:
        return polygon
    points = shapely.get_coordinates(outline)
    faces = []
    for face in polygons_of(shapely.polygonize([shapely.node(shapely.LineString(points))])):
        inside = shapely.get_coordinates(face.representative_point())[0]
        winding = _winding_number(points, inside)
        if winding and winding % 2 == 0 and face.area > _SPECK_SQUARE_DEGREES:
            raise MapError(
                f"it loops twice round {inside.round(4).tolist()}, which may be a hole or not"
            )
        faces += [face] if winding else []
    if not faces:
        raise MapError(f"the ring at {points[0].tolist()} bounds no area")
    repairs.append(f"kept every loop of a crossed ring: {shapely.is_valid_reason(polygon)}")
    return shapely.union_all(faces)


def _winding_number(ring: Ring, point: Ring) -> int:
    offsets = ring - point
    bearings = np.unwrap(np.arctan2(offsets[:, 1], offsets[:, 0]))
    return round(float(bearings[-1] - bearings[0]) / math.tau)


def _cut(area: BaseGeometry, repairs: list[str]) -> BaseGeometry:
    west, _, east, _ = area.bounds
    turns = range(math.floor((west + 180) / 360), math.ceil((east + 180) / 360))
    if turns == range(1):
        return area
    if len(turns) > 1:
        repairs.append("cut at the antimeridian")
    world = shapely.box(-180, -90, 180, 90)
    # Moving a point rounds it, which can make a narrow part invalid.
    pieces = (shapely.make_valid(translate(area, -360 * turn)) & world for turn in turns)
    return shapely.union_all([polygon for piece in pieces for polygon in polygons_of(piece)])
