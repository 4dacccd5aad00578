"""Orbit and calibration data."""

from mcc.settings.section import Section


class SpaceSettings(Section):
    """Orbit and calibration data."""
