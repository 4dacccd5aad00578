"""Counts by UTC day: single-point alerts (A.003 3.1.1.10) and DOA accuracy (3.1.3.1)."""

from collections.abc import Iterator
from datetime import date

from mcc.beacon import Protocol
from mcc.core import Alarm
from mcc.distribution.alert import Alert, Doa
from mcc.distribution.geometry import distance_km
from mcc.monitoring.anomalies.recent import Recent
from mcc.settings.monitoring import MonitoringSettings

SINGLE_POINT_FACTOR = 1.5

_LOCATION_PROTOCOLS = frozenset(
    (
        *(Protocol.STANDARD_MMSI, Protocol.STANDARD_AIRCRAFT_ADDRESS, Protocol.STANDARD_OPERATOR),
        *(Protocol.STANDARD_SERIAL, Protocol.SHIP_SECURITY, Protocol.NATIONAL_LOCATION),
        Protocol.RLS,
    )
)


class DailyCounts:
    def __init__(self) -> None:
        self._day: date | None = None
        self._single_points: Recent[tuple[str, int], int] = Recent(1000)
        self._positions: Recent[str, tuple[int, int]] = Recent(1000)
        """By MEOLUT, the accurate ones and all."""

    def turn_to(self, day: date, limits: MonitoringSettings) -> Iterator[Alarm]:
        if day == self._day:
            return
        ended, self._day, positions = self._day, day, dict(self._positions)
        self._positions.clear()
        self._single_points.clear()
        for lut, (accurate, total) in positions.items():
            if total >= limits.doa_sample and 100 * accurate < limits.doa_accurate_percent * total:
                yield Alarm(
                    "lut_quality",
                    f"On {ended}, {accurate} of MEOLUT {lut}'s {total} DOA positions were within"
                    f" {limits.doa_error_km:g} km of the encoded position."
                    f" The least is {limits.doa_accurate_percent:g}%.",
                )

    def leosar(self, alert: Alert, limits: MonitoringSettings) -> Iterator[Alarm]:
        baseline = limits.single_point_baselines.get(alert.source)
        if baseline is None or int(alert.received.fields["points"]) != 1:
            return
        (satellite,) = alert.detection.satellites
        key = (alert.source, satellite)
        count = self._single_points.keep(key, self._single_points.get(key, 0) + 1)
        if count - 1 <= SINGLE_POINT_FACTOR * baseline < count:
            yield Alarm(
                "lut_quality",
                f"LEOLUT {alert.source} has sent {count} single-point alerts from satellite"
                f" {satellite:03} today, over {SINGLE_POINT_FACTOR} times its usual {baseline:g}.",
            )

    def meosar(self, alert: Alert, limits: MonitoringSettings) -> None:
        """Of an operational beacon."""
        beacon, doa, encoded = alert.beacon, alert.computed, alert.encoded
        is_retained = beacon.normal_mode and beacon.protocol in _LOCATION_PROTOCOLS
        if is_retained and isinstance(doa, Doa) and encoded and encoded.refined:
            accurate, total = self._positions.get(alert.source, (0, 0))
            accurate += distance_km(doa.position, encoded.position) <= limits.doa_error_km
            self._positions.keep(alert.source, (accurate, total + 1))
