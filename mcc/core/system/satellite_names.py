"""Which satellite a name or a NORAD number means, and which LUTs track it."""

import re
from datetime import timedelta

from mcc.orbits import Orbit
from mcc.settings import Settings
from sid_formats import ElementSet

LEOLUT, GEOLUT, MEOLUT = "leolut", "geolut", "meolut"

_LONGEST_LOW_PERIOD = timedelta(minutes=130)
_SHORTEST_SYNCHRONOUS_PERIOD = timedelta(hours=20)

# Recalled, and not checked against a Cospas-Sarsat document. `space.norad` overrides it.
RECALLED_NORAD = {
    # NOAA 15 and 18, Metop-A, NOAA 19, Metop-B, Meteor-M 2-2
    25338: 7,
    28654: 10,
    29499: 11,
    33591: 12,
    38771: 13,
    44387: 114,
    # GOES 13 to 19
    29155: 213,
    35491: 214,
    36411: 215,
    41866: 216,
    43226: 217,
    51850: 218,
    60133: 219,
    # MSG 1 to 4
    27509: 261,
    28912: 262,
    38552: 263,
    40732: 264,
    # Galileo: 400 and the space vehicle ID
    38857: 419,
    38858: 420,
    40128: 418,
    40129: 414,
    40544: 426,
    40545: 422,
    40889: 424,
    40890: 430,
    41174: 409,
    41175: 408,
    41549: 402,
    41550: 401,
    41859: 407,
    41860: 403,
    41861: 404,
    41862: 405,
    43055: 421,
    43056: 425,
    43057: 427,
    43058: 431,
    43564: 415,
    43565: 433,
    43566: 436,
    43567: 413,
    49809: 434,
    49810: 410,
}

_FAMILIES = {"SARSAT": 0, "S": 0, "COSPAS": 100, "C": 100, "GOES": 200}
_SPELLED = re.compile(r"\b(SARSAT|COSPAS|GOES)[ -]?([0-9]{1,2})\b")
# Short forms count only alone: (C14) in a catalogue name is a BeiDou satellite.
_SHORT = re.compile(r"(?:SATELLITE )?(?:([SC])[ -]?([0-9]{1,2})|([0-9]{1,3}))")


def lut_kind(satellite: int) -> str:
    """By the ranges of MF 6."""
    return LEOLUT if satellite < 200 else GEOLUT if satellite < 300 else MEOLUT


def lut_kind_of_orbit(orbit: Orbit) -> str:
    if orbit.period <= _LONGEST_LOW_PERIOD:
        return LEOLUT
    return GEOLUT if orbit.period >= _SHORTEST_SYNCHRONOUS_PERIOD else MEOLUT


def named(name: str, settings: Settings) -> int | None:
    """From such as 13, 013, S13, SARSAT-13, METOP-B (SARSAT 13), or a name in the settings."""
    name = " ".join(name.upper().split()).removeprefix("0 ")
    for number, satellite in settings.satellites.items():
        if satellite.name == name:
            return number
    if match := _SHORT.fullmatch(name) or _SPELLED.search(name):
        return (_FAMILIES[match[1]] + int(match[2]) if match[1] else int(match[3])) or None
    return None


def of_element_set(elements: ElementSet, settings: Settings) -> int | None:
    # A bare number above the lines of a SIT 217 may as well be a count as a satellite.
    name = "" if len(elements.name) < 3 and elements.name.isdigit() else elements.name
    return (
        settings.space.norad.get(elements.catalogue_number)
        or named(name, settings)
        or RECALLED_NORAD.get(elements.catalogue_number)
    )
