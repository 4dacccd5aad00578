"""The map in force, light enough to draw."""

import gzip
import hashlib
import json
import threading
from collections import defaultdict
from functools import lru_cache
from typing import cast

import numpy as np
import shapely
from fastapi import APIRouter, Request, Response
from shapely.geometry.polygon import orient

from mcc.console.context import Context
from mcc.core.centre import Centre
from mcc.distribution.addressing.authorities import SPOC

TOLERANCE_DEGREES = 0.02
GEOJSON = "application/geo+json"


def router(context: Context) -> APIRouter:
    routes, drawing = APIRouter(prefix="/api/map", tags=["map"]), threading.Lock()

    @routes.get("/regions", response_class=Response, responses={200: {"content": {GEOJSON: {}}}})
    def regions(request: Request) -> Response:
        """Simplified, so not for sorting. A feature has `region`, `spoc` and `mccs`."""
        with drawing:
            packed, tag = _drawn(context.daemon.configuration.core.centre)
        headers = {"ETag": tag, "Cache-Control": "private, no-cache", "Vary": "Accept-Encoding"}
        if request.headers.get("if-none-match") == tag:
            return Response(None, 304, headers)
        if "gzip" not in request.headers.get("accept-encoding", ""):
            return Response(gzip.decompress(packed), 200, headers, GEOJSON)
        return Response(packed, 200, {**headers, "Content-Encoding": "gzip"}, GEOJSON)

    return routes


@lru_cache(maxsize=1)
def _drawn(centre: Centre) -> tuple[bytes, str]:
    parts = defaultdict(list)
    for name, polygon in centre.areas.map.parts():
        # A copy, since the daemon's thread is using the original.
        simple = shapely.from_wkb(polygon.wkb).simplify(TOLERANCE_DEGREES)
        parts[name].append(orient(cast(shapely.Polygon, simple)))
    features = []
    for name, polygons in sorted(parts.items()):
        spoc = centre.network.spoc_of_region(name)
        rings = [
            [np.round(ring.coords, 3).tolist() for ring in (its.exterior, *its.interiors)]
            for its in polygons
        ]
        feature = {
            "type": "Feature",
            "properties": {
                "region": name,
                "spoc": SPOC + spoc,
                "mccs": centre.network.mccs_serving(spoc),
            },
            "geometry": {"type": "MultiPolygon", "coordinates": rings},
        }
        # One at a time, since no other thread runs while JSON is written.
        features.append(json.dumps(feature, separators=(",", ":")))
    data = f'{{"type":"FeatureCollection","features":[{",".join(features)}]}}'.encode()
    return gzip.compress(data, 6), f'W/"{hashlib.sha256(data).hexdigest()[:32]}"'
