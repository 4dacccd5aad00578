"""What is known of the LUTs and satellites that alerts come through."""

from typing import Literal

from pydantic import Field

from mcc.settings.section import Section


class LutSettings(Section):
    """A LUT, by its four-digit ID."""

    name: str | None = Field(default=None, pattern=r"^[A-Z0-9 ().,'-]{1,40}$")
    """As printed in SIT 185."""

    kind: Literal["leolut", "geolut", "meolut"] | None = None
    """Given for this MCC's own LUTs, which get orbit and calibration data as `LUT-<ID>`."""

    fast_moving_doa: bool = True
    """This MEOLUT's DOA positions may be used for ELT(DT)s (A.001 3.2.1)."""

    meets_anomaly_rate: bool = False
    """This MEOLUT's uncorroborated alerts may go to SPOCs (A.001 4.2.1.4)."""

    error_estimate_trusted: bool = False
    """Print this MEOLUT's expected horizontal error in SIT 185, in place of UNKNOWN."""


class SatelliteSettings(Section):
    """A satellite, by its number in MF 6 and MF 83."""

    name: str | None = Field(default=None, pattern=r"^[A-Z0-9 ().,'-]{1,20}$")
    """As printed in SIT 185."""

    longitude: float | None = Field(default=None, ge=-180, le=180)
    """Degrees east of a geostationary satellite, for the footprint test."""
