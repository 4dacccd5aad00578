"""Flattens a stack of regions into a map with no gap and no overlap."""

from collections import defaultdict
from collections.abc import Sequence

import shapely
from shapely import Polygon

from geosort.region import MapError, Region, polygons_of

WORLD = shapely.box(-180, -90, 180, 90)
_DECIMALS = 4  # About 11 metres.


def partition(stack: Sequence[Region]) -> list[Region]:
    """One region a name, sorted. The first in the stack that holds a place gets it.

    All edges are noded together once, so neighbours share their vertices exactly.
    """
    parts = [(region.name, part) for region in stack for part in polygons_of(region.area & WORLD)]
    if not parts:
        raise MapError("the inputs hold no region")
    outlines = [*(part.boundary for _, part in parts), WORLD.boundary]
    edges = shapely.union_all(outlines, grid_size=10**-_DECIMALS)
    faces = polygons_of(shapely.polygonize(shapely.get_parts(edges).tolist()))
    names = _topmost_names(faces, parts)
    _name_slivers(faces, names)
    faces_of = defaultdict(list)
    for index, face in enumerate(faces):
        faces_of[names[index]].append(face)
    return [
        Region(name, shapely.transform(shapely.union_all(own), lambda xy: xy.round(_DECIMALS)))
        for name, own in sorted(faces_of.items())
    ]


def _topmost_names(faces: list[Polygon], parts: list[tuple[str, Polygon]]) -> dict[int, str]:
    tree = shapely.STRtree([part for _, part in parts])
    hits = tree.query(shapely.point_on_surface(faces), predicate="intersects")
    names: dict[int, str] = {}
    for face, part in sorted(hits.T.tolist()):
        names.setdefault(face, parts[part][0])
    return names


def _name_slivers(faces: list[Polygon], names: dict[int, str]) -> None:
    """A face that no source holds joins the region with which it shares the most boundary."""
    tree = shapely.STRtree(faces)
    while slivers := [index for index in range(len(faces)) if index not in names]:
        for sliver in slivers:
            shared: dict[str, float] = defaultdict(float)
            for other in tree.query(faces[sliver], predicate="intersects").tolist():
                if other in names:
                    shared[names[other]] += (faces[sliver].boundary & faces[other].boundary).length
            if shared:
                names[sliver] = max(shared, key=shared.__getitem__)
        if not any(sliver in names for sliver in slivers):
            raise MapError("the inputs hold no region larger than the grid")
