"""What makes a trial hard, apart from its links."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Conditions:
    """The default has equal maps, beacons that stay put, and LUTs that are right and prompt."""

    map_shift_km: float = 0
    """How far the maps of half of the MCCs are displaced."""
    near_borders: float = 0
    """The share of beacons that lie near a border between two MCCs' areas."""
    drift: float = 0
    """The share of beacons in distress, other than ELT(DT)s, that are adrift."""
    gross_errors: float = 0
    """The share of Doppler and DOA solutions that are far from where they claim to be."""
    late: float = 0
    """The share of beacons of which one LUT delivers its data about a day late."""
    harsh_reception: bool = False
    """The LUTs do not validate beacon messages."""
