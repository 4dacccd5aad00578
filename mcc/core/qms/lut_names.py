"""Whose a LUT is, and how a QMS message names it."""

import re
from contextlib import suppress

from mcc.core.centre import Centre


def associated_mcc(centre: Centre, lut: str) -> str | None:
    """By the settings, then A.001's list of LUTs, then the country code that begins the ID."""
    if (own := centre.settings.luts.get(lut)) and own.kind:
        return centre.name
    network = centre.network
    listed = (mcc.name for mcc in network.mccs.values() if any(lut == each.id for each in mcc.luts))
    alike = (mcc.name for mcc in network.mccs.values() if mcc.id[:3] == lut[:3])
    if name := next(listed, None) or next(alike, None):
        return name
    if int(lut[:3]) in network.country_codes:
        with suppress(KeyError, IndexError):
            return network.mccs_serving(network.spoc_of_country(int(lut[:3])))[0]
    return None


def name_and_id(centre: Centre, lut: str) -> str:
    own = centre.settings.luts.get(lut)
    name = (own.name if own else None) or centre.network.lut_name(lut) or ""
    # A reader would take these for the start of another entry, or for the ID.
    name = re.sub(r"\b(?:[LGM]EO ?LUT|[0-9]{4})\b", "", name)
    return " ".join((*name.split(), lut))


def described(lut: str, satellite: int | None) -> str:
    """For the operator."""
    return f"LUT {lut} with satellite {satellite:03}" if satellite else f"LUT {lut}"
