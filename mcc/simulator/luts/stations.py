"""Gives each MCC one LUT of each kind, whether or not it has one in life."""

from mcc.distribution.alert import System
from mcc.distribution.geometry import Position
from mcc.network import Mcc
from mcc.simulator.luts.solving import Lut

KINDS = {System.LEOSAR: "LEOLUT", System.GEOSAR: "GEOLUT", System.MEOSAR: "MEOLUT"}

# To the degree, for the MCCs of which the network data places no LUT.
ROUGH_SITES = {
    "CMCC": Position(45, -76),
    "FMCC": Position(44, 1),
    "ITMCC": Position(41, 17),
    "NIMCC": Position(9, 7),
    "SIMCC": Position(1, 104),
    "THMCC": Position(14, 101),
    "UKMCC": Position(51, -4),
    "USMCC": Position(39, -77),
    "VNMCC": Position(21, 107),
}


def luts_of(mcc: Mcc) -> dict[System, Lut]:
    """Real IDs and sites where the network data has them; else spare IDs and a sister site."""
    taken = {mcc.id, *(lut.id for lut in mcc.luts)}
    spare = (each for digit in range(10) if (each := f"{mcc.id[:3]}{digit}") not in taken)
    luts = {}
    for system, kind in KINDS.items():
        real = [lut for lut in mcc.luts if lut.kind == kind]
        sites = [
            Position(lut.latitude, lut.longitude)
            for lut in (*real, *mcc.luts)
            if lut.latitude is not None and lut.longitude is not None
        ]
        lut_id = next((lut.id for lut in real if lut.id), None) or next(spare)
        site = sites[0] if sites else ROUGH_SITES[mcc.name]
        luts[system] = Lut(lut_id, f"{kind}{lut_id}", system, site)
    return luts
