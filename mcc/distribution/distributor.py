"""Takes one alert through validation, the state machine and geographical sorting."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from mcc.beacon import Beacon, Kind, decode
from mcc.distribution import activation
from mcc.distribution.after_confirmation import judge_after_confirmation
from mcc.distribution.alert import Alert
from mcc.distribution.authorities import Authorities
from mcc.distribution.before_confirmation import judge_before_confirmation
from mcc.distribution.footprint import Footprint
from mcc.distribution.geometry import Position
from mcc.distribution.judgement import Judgement
from mcc.distribution.site import CONFIRMED_STATUS, Site
from mcc.distribution.validation import reason_to_filter
from mcc.distribution.words import input_word
from mcc.settings import Settings

# A transmit time has no seconds, and in a replay it is the clock.
CLOCK_TOLERANCE = timedelta(minutes=1)


@dataclass(frozen=True, slots=True)
class Filtered:
    """An alert that never reached the state machine."""

    reason: str


@dataclass(frozen=True, slots=True)
class Ruling:
    alert: Alert
    """Less any position that failed validation."""
    identified: Beacon | None
    """The valid message that says whose beacon it is: this alert's, or an earlier one."""
    input: int
    status: int
    """Before this alert."""
    judgement: Judgement
    site: Site
    """After this alert."""
    authorities: tuple[str, ...]
    outside_footprint: tuple[Position, ...]
    warnings: tuple[str, ...]


class Distributor:
    def __init__(self, settings: Settings, authorities: Authorities) -> None:
        self._rules = settings.rules
        self._authorities = authorities
        self._longitudes = {
            number: satellite.longitude
            for number, satellite in settings.satellites.items()
            if satellite.longitude is not None
        }

    def decide(
        self, known: Site | None, alert: Alert, now: datetime, next_reference: int
    ) -> Ruling | Filtered:
        rules = self._rules
        if reason := reason_to_filter(alert, now, rules):
            return Filtered(reason)
        site = activation.current_site(known, alert, now, next_reference, rules)
        if activation.belongs_to_previous_activation(site, alert):
            return Filtered("Filtered: it dates from the previous activation (A.001 3.2.3.1 b).")

        warnings = [f"The beacon message is invalid. {fault}" for fault in alert.beacon.faults]
        if alert.detection.last > now + CLOCK_TOLERANCE:
            warnings.append("The detect time is in the future.")
        alert, outside = self._check_footprint(alert, warnings)
        identified = _identify(site, alert)
        status, word = site.status, input_word(alert, rules)
        judgement = self._judge(site, alert, word, identified)

        authorities: tuple[str, ...] = ()
        site = activation.after_hearing(site, alert, now)
        if judgement.action:
            authorities = self._authorities.for_alert(site, alert, identified, judgement)
            site = activation.after_sending(site, alert, judgement, authorities, rules)
            if status < CONFIRMED_STATUS <= site.status:
                site = replace(site, confirmed_recipients=self._authorities.at(judgement.resolved))
        return Ruling(
            alert, identified, word, status, judgement, site, authorities, outside, (*warnings,)
        )

    def _check_footprint(
        self, alert: Alert, warnings: list[str]
    ) -> tuple[Alert, tuple[Position, ...]]:
        """A computed position outside it is flagged, and an encoded one is dropped (3.2.1)."""
        footprint = Footprint(alert, self._longitudes, self._rules)
        computed = alert.computed.positions if alert.computed else ()
        outside = tuple(position for position in computed if footprint.excludes(position))
        if outside:
            warnings.append("A Doppler or DOA position is outside the footprint (A.001 4.2.1.2).")
        encoded = alert.encoded
        if encoded and self._rules.check_encoded_footprint and footprint.excludes(encoded.position):
            warnings.append("The encoded position is outside the footprint (A.001 4.2.1.3).")
            alert = replace(alert, encoded=None)
        return alert, outside

    def _judge(self, site: Site, alert: Alert, word: int, identified: Beacon | None) -> Judgement:
        if site.status < CONFIRMED_STATUS:
            return judge_before_confirmation(site, alert, word, self._rules)
        # A security authority goes on hearing of its ship (4.2.8.1).
        ship_security = identified is not None and identified.kind is Kind.SHIP_SECURITY
        if self._rules.continue_after_confirmation or ship_security:
            return judge_after_confirmation(site, alert, word, self._rules)
        return Judgement(0, "Not sent: transmission stops at confirmation here (A.001 3.2.5).")


def _identify(site: Site, alert: Alert) -> Beacon | None:
    if alert.beacon.valid:
        return alert.beacon
    return decode(site.valid_message) if site.valid_message else None
