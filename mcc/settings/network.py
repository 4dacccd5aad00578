"""Changes to the shipped network and map."""

from mcc.settings.section import Section


class NetworkSettings(Section):
    """Changes to the shipped MCCs, SPOCs, country codes and routes."""


class MapSettings(Section):
    """The map of search and rescue regions."""
