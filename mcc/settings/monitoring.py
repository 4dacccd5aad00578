"""Self-monitoring."""

from typing import Annotated

from pydantic import Field, StringConstraints

from mcc.settings.section import Section

_LutId = Annotated[str, StringConstraints(pattern=r"^[0-9]{4}$")]
_HexId = Annotated[str, StringConstraints(pattern=r"^[0-9A-Fa-f]{15}$", to_upper=True)]


class MonitoringSettings(Section):
    """The alarms of self-monitoring (A.003 3.1 and 4.2.1). None changes a decision."""

    enabled: bool = True
    """Raise these alarms. Orbit and calibration data are checked in any case."""

    leosar_timing_seconds: float = Field(default=1200, gt=0)
    """Limit from a LEOLUT's loss of signal to the alert's delivery to an RCC or SPOC."""

    loss_of_signal_seconds: float = Field(default=480, ge=0, le=86_400)
    """A local-mode pass is taken to end this long after the beacon's TCA, at the latest."""

    geosar_timing_seconds: float = Field(default=1800, gt=0)
    """Limit from a GEOSAR detection to the alert's delivery to an RCC or SPOC."""

    transfer_seconds: float = Field(default=600, gt=0)
    """Limit from the minute in which a LUT sent an alert to its arrival here."""

    repeat_minutes: float = Field(default=60, gt=0, le=10_080)
    """The least time between two timing alarms for the same system or LUT."""

    silent_minutes: float = Field(default=30, gt=0)
    """How long a GEOLUT or MEOLUT may send nothing."""

    leolut_silent_minutes: float = Field(default=180, gt=0)
    """The same for a LEOLUT: its longest wait between passes, plus 30."""

    lut_silent_minutes: dict[_LutId, Annotated[float, Field(ge=0)]] = Field(default={})
    """The same for single LUTs, as in `2271 = 240`. With 0, that LUT is not watched."""

    format_error_percent: float = Field(default=5, ge=0, lt=100)
    """Limit on the share of refused messages among a sender's latest 100 on one link."""

    format_error_count: int = Field(default=3, ge=1, le=100)
    """Fewer refused messages than this are no anomaly, whatever their share."""

    single_point_baselines: dict[_LutId, Annotated[float, Field(ge=0)]] = Field(default={})
    """A LEOLUT's usual daily number of single-point alerts from one satellite."""

    geosar_beacon_seconds: dict[_HexId, Annotated[float, Field(ge=1)]] = Field(default={})
    """Beacons whose every burst the GEOLUTs report, each with its repetition period."""

    doa_error_km: float = Field(default=30, gt=0)
    """A DOA position is accurate within this distance of the beacon's encoded position."""

    doa_accurate_percent: float = Field(default=95, ge=0, le=100)
    """The least share of a MEOLUT's DOA positions in a UTC day that must be accurate."""

    doa_sample: int = Field(default=20, ge=1)
    """A day with fewer such positions is not judged."""
