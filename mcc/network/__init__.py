"""MCCs, LUTs, SPOCs, country codes and routes.

`ServiceAreas` is imported from `mcc.network.service_areas`: it alone needs the geometry libraries.
"""

from mcc.network.centres import Lut, Mcc
from mcc.network.countries import country_codes
from mcc.network.directory import Network

__all__ = ["Lut", "Mcc", "Network", "country_codes"]
