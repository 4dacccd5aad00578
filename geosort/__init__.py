"""Sorts a position into search and rescue regions.

>>> stand_in().regions_at(48.86, 2.35)
('FR',)
"""

from geosort.geojson import read_geojson
from geosort.region import MapError, Region
from geosort.region_map import RegionMap, stand_in

__all__ = ["MapError", "Region", "RegionMap", "read_geojson", "stand_in"]
