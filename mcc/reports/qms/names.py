"""The names of LUTs, satellites and reference beacons."""

from mcc.core.centre import Centre
from mcc.core.qms.ratios import Part
from mcc.messages.sit185 import notation


def lut_name(centre: Centre, lut: str) -> str | None:
    own = centre.settings.luts.get(lut)
    return (own.name if own else None) or centre.network.lut_name(lut)


def satellite_name(centre: Centre, number: int | None) -> str | None:
    if number is None:
        return None
    known = centre.settings.satellites.get(number)
    return f"{known.name} ({number:03})" if known and known.name else notation.spacecraft(number)


def beacon_ids(centre: Centre, lut: str, part: Part, satellite: int | None) -> dict[str, str]:
    """The hex IDs of those designated for it, by the names that the figures give them."""
    return {
        its.name or hex_id: hex_id
        for hex_id, its in centre.settings.qms.beacons.items()
        if part in its.systems
        and (not its.luts or lut in its.luts)
        and (part != "geo" or not its.geo_satellites or satellite in its.geo_satellites)
    }
