"""Orbit and calibration data."""

from typing import Annotated

from pydantic import Field

from mcc.settings.section import Section

SatelliteNumber = Annotated[int, Field(ge=1, le=999)]


class SpaceSettings(Section):
    """Orbit and calibration data. A change above a limit is an anomaly (A.003 Table C.1)."""

    orbit_position_km: float = Field(default=5, gt=0)
    """Limit between a LEOSAR satellite's new position and that from its previous orbit."""

    orbit_velocity_m_s: float = Field(default=5, gt=0)
    """The same for its velocity, in metres a second."""

    high_orbit_position_km: float = Field(default=30, gt=0)
    """The limit on position for a MEOSAR or GEOSAR satellite."""

    high_orbit_manoeuvred_km: float = Field(default=50, gt=0)
    """The same, if it was manoeuvred between the two orbits."""

    sarp_time_ms: float = Field(default=10, gt=0)
    """Limit between a new SARP rollover time and that from the previous calibration."""

    sarp_frequency_hz: float = Field(default=0.05, gt=0)
    """Limit on the change in a SARP's oscillator frequency."""

    sarr_frequency_hz: float = Field(default=1, gt=0)
    """Limit on the change in a SARR's frequency offset."""

    orbit_max_age_days: float = Field(default=7, gt=0, le=365)
    """Further than this from its epoch, an orbit is neither used nor compared with."""

    calibration_max_age_days: float = Field(default=30, gt=0, le=365)
    """New calibration data is not compared with data older than this."""

    sarp_wait_days: float = Field(default=8, gt=0, le=365)
    """The longest that a reactivated SARP counts as uncalibrated, if no calibration comes."""

    pass_elevation_degrees: float = Field(default=0, ge=0, lt=90)
    """A pass begins when the satellite climbs through this elevation."""

    norad: dict[int, SatelliteNumber] = Field(default={})
    """The satellite number (MF 6) of a NORAD catalogue number, as in `38771 = 13`."""
