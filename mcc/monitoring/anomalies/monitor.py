"""Shows each committed message and delivery to the checks that it concerns."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime

from mcc.beacon import short_id
from mcc.core import Alarm, Outcome
from mcc.core.centre import Centre
from mcc.distribution.alert import Alert, System
from mcc.distribution.kinds.test_beacons import is_reference_beacon
from mcc.monitoring.anomalies.beacons import BeaconFaults
from mcc.monitoring.anomalies.daily import DailyCounts
from mcc.monitoring.anomalies.format_errors import FormatErrors
from mcc.monitoring.anomalies.geosar import GeosarBeacons
from mcc.monitoring.anomalies.silence import Silence, Silences
from mcc.monitoring.anomalies.timing import Timing
from sid_formats import parse_time


class Monitor:
    def __init__(self, centre: Centre, now: datetime, silences: Mapping[str, Silence]) -> None:
        self.centre = centre
        """Replaced at a reload."""
        self.listening_since = now
        """A message that was sent before then has waited for this MCC, and not for its link."""
        self.silences = Silences(silences)
        self._timing = Timing()
        self._format_errors = FormatErrors()
        self._beacons = BeaconFaults()
        self._geosar = GeosarBeacons()
        self._daily = DailyCounts()

    def received(self, link: str, outcome: Outcome, now: datetime) -> Iterator[Alarm]:
        limits, sender = self.centre.settings.monitoring, outcome.sender
        refused = any(alarm.kind == "refused" for alarm in outcome.alarms)
        if outcome.refusal and not refused:
            return  # Set aside unread, which says nothing of its sender.
        yield from self._daily.turn_to(now.date(), limits)
        known = sender if sender and (not refused or self._is_known(sender)) else None
        yield from self._format_errors.count(link, known, refused, limits)
        if sender is None:
            return
        if not outcome.alerts:
            self.silences.heard(sender, None, now)
            return
        transmitted = _transmit_time(outcome, now)
        if self.centre.network.mcc_with_id(sender) is None:
            self.silences.heard(sender, next(iter(outcome.alerts.values())).detection.system, now)
            since = max(transmitted, self.listening_since)
            yield from self._timing.transferred(sender, since, now, limits)
        for decision in outcome.decisions:
            if decision.solution is not None and (alert := outcome.alerts.get(decision.solution)):
                self._timing.queued(alert, decision, transmitted, limits)
                yield from self._solution(alert)

    def delivered(self, to: str, numbers: Iterable[int], now: datetime) -> Iterator[Alarm]:
        for number in numbers:
            yield from self._timing.delivered(to, number, now, self.centre.settings.monitoring)

    def listened(self, seconds: float, now: datetime) -> Iterator[Alarm]:
        """So much more time has passed in which this MCC could have taken a message."""
        yield from self.silences.listened(seconds, self.centre.settings)
        yield from self._daily.turn_to(now.date(), self.centre.settings.monitoring)

    def _is_known(self, sender: str) -> bool:
        is_lut = sender in self.silences.luts or sender in self.centre.settings.luts
        return is_lut or self.centre.network.mcc_with_id(sender) is not None

    def _solution(self, alert: Alert) -> Iterator[Alarm]:
        settings, beacon, system = self.centre.settings, alert.beacon, alert.detection.system
        is_reference = is_reference_beacon(beacon, settings.rules)
        is_operational = beacon.valid and not beacon.is_test and not is_reference
        if is_operational:
            yield from self._beacons.heard(alert)
        if alert.sending_mcc:
            return  # Another MCC passes on only a part of what its LUTs report.
        if system is System.LEOSAR:
            yield from self._daily.leosar(alert, settings.monitoring)
        elif system is System.MEOSAR:
            if is_operational:
                self._daily.meosar(alert, settings.monitoring)
        elif beacon.valid:
            period = settings.monitoring.geosar_beacon_seconds.get(short_id(beacon.hex_id))
            if is_operational or is_reference or period:
                hz = self.centre.formats.number("bias", alert.received.fields["bias"])
                yield from self._geosar.heard(alert, hz, is_reference, period)


def _transmit_time(outcome: Outcome, now: datetime) -> datetime:
    try:
        return min(now, parse_time(outcome.transmit_time or "", now))
    except ValueError:
        return now
