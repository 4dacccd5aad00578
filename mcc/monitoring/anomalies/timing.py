"""System timing (A.003 3.1.1.1, 3.1.2.1) and the transfer time from a LUT (3.1.4.1)."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from mcc.core import Alarm, Decision, Purpose
from mcc.distribution.alert import Alert, System
from mcc.messages.sit_numbers import RESCUE_CENTRE_SIT
from mcc.monitoring.anomalies.recent import Recent
from mcc.settings.monitoring import MonitoringSettings

_LOCAL_MODE = "+"
_STAMP_SECONDS = 60
"""A transmit time has no seconds."""


class _Waiting(NamedTuple):
    system: System
    since: datetime
    hex_id: str
    lut: str


class Timing:
    def __init__(self) -> None:
        self._waiting: Recent[tuple[str, int], _Waiting] = Recent(5000)
        self._told: Recent[str, tuple[datetime, int]] = Recent(1000)
        """By subject, the time of its last alarm and the cases since."""

    def queued(
        self, alert: Alert, decision: Decision, transmitted: datetime, limits: MonitoringSettings
    ) -> None:
        system, since = alert.detection.system, alert.detection.first
        if system is System.MEOSAR:
            return
        if system is System.LEOSAR:
            since = _loss_of_signal(alert, transmitted, limits)
        for sent in decision.sent:
            if sent.sit == RESCUE_CENTRE_SIT and sent.purpose is Purpose.ALERT:
                waiting = _Waiting(system, since, alert.beacon.hex_id, alert.source)
                self._waiting.keep((sent.to, sent.number), waiting)

    def delivered(
        self, to: str, number: int, now: datetime, limits: MonitoringSettings
    ) -> Iterator[Alarm]:
        if (alert := self._waiting.pop((to, number), None)) is None:
            return
        if alert.system is System.LEOSAR:
            limit, start = limits.leosar_timing_seconds, "the estimated loss of signal"
        else:
            limit, start = limits.geosar_timing_seconds, "its detection"
        if (seconds := (now - alert.since).total_seconds()) > limit:
            text = (
                f"{alert.system} system timing: the alert for {alert.hex_id} from LUT {alert.lut}"
                f" reached {to} {seconds:.0f} s after {start}. The limit is {limit:g} s."
            )
            yield from self._sparingly(alert.system, text, now, limits)

    def transferred(
        self, lut: str, transmitted: datetime, now: datetime, limits: MonitoringSettings
    ) -> Iterator[Alarm]:
        seconds = (now - transmitted).total_seconds() - _STAMP_SECONDS
        if seconds > limits.transfer_seconds:
            text = (
                f"A message from LUT {lut} took at least {seconds:.0f} s to arrive, or a clock is"
                f" wrong. The limit is {limits.transfer_seconds:g} s."
            )
            yield from self._sparingly(lut, text, now, limits)

    def _sparingly(
        self, subject: str, text: str, now: datetime, limits: MonitoringSettings
    ) -> Iterator[Alarm]:
        told, untold = self._told.get(subject, (None, 0))
        if told and abs(now - told) < timedelta(minutes=limits.repeat_minutes):
            self._told.keep(subject, (told, untold + 1))
            return
        self._told.keep(subject, (now, 0))
        yield Alarm("timing", f"{text} Late since the last alarm: {untold}." if untold else text)


def _loss_of_signal(alert: Alert, transmitted: datetime, limits: MonitoringSettings) -> datetime:
    """No SIT gives it. Stored data may be an orbit old, and its storage time does not count."""
    if alert.received.fields.get("local_flag") != _LOCAL_MODE:
        return transmitted
    return min(transmitted, alert.detection.last + timedelta(seconds=limits.loss_of_signal_seconds))
