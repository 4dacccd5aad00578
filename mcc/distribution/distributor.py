"""Takes one alert through validation, the state machine and geographical sorting."""

from mcc.beacon import Beacon, Kind, decode
from mcc.distribution import activation, cancellation, corroboration, validation
from mcc.distribution.after_confirmation import judge_after_confirmation
from mcc.distribution.alert import Alert
from mcc.distribution.authorities import Authorities
from mcc.distribution.before_confirmation import judge_before_confirmation
from mcc.distribution.causes import Cause
from mcc.distribution.judgement import Judgement, News
from mcc.distribution.matching import CLOCK_TOLERANCE
from mcc.distribution.positions import PositionScreen, Screened
from mcc.distribution.restating import restated
from mcc.distribution.rotating_fields import rotating_fields_after_sending
from mcc.distribution.ruling import Filtered, Ruling
from mcc.distribution.site import CONFIRMED_STATUS, LoneBurst, Site
from mcc.distribution.surroundings import Surroundings
from mcc.distribution.tracking import judge_tracked, tracking_after
from mcc.distribution.words import input_word, without_confirmation
from mcc.settings import Rules, Settings
from mcc.values import replace, value


@value
class _Case:
    """An alert that has passed validation, with its site."""

    site: Site
    alert: Alert
    word: int
    identified: Beacon | None
    kind: Kind
    requesters: tuple[str, ...]
    lone_burst: LoneBurst | None
    forced: bool
    around: Surroundings


class Distributor:
    def __init__(self, settings: Settings, authorities: Authorities) -> None:
        self._settings = settings
        self._rules = settings.rules
        self._authorities = authorities
        self._positions = PositionScreen(settings)

    def decide(self, known: Site | None, alert: Alert, around: Surroundings) -> Ruling | Filtered:
        if filtered := validation.reason_to_filter(alert, around, self._rules):
            return filtered
        site = activation.current_site(known, alert, around.now, around.next_reference, self._rules)
        if filtered := activation.reason_it_is_over(site, alert):
            return filtered

        identified = _identify(site, alert)
        kind = identified.kind if identified else Kind.UNKNOWN
        screened = self._positions.screen(site, alert, around, tracked=kind is Kind.ELT_DT)
        alert = screened.alert
        if not (alert.beacon.valid or alert.computed):
            return validation.without_position(*screened.warnings)

        # Nobody but its flag state may hear of a ship security alert (3.2.6).
        secret = kind is Kind.SHIP_SECURITY
        requesters = () if secret else around.instructions.requesters(alert, around.now)
        lone_burst = None
        forced = around.instructions.is_forced(alert.beacon.hex_id, around.now)
        if (site is not known or site.uncorroborated) and not forced:
            lone_burst = self._lone_burst(site, alert, kind, around)
        word = input_word(alert, self._rules)
        return self._rule(
            _Case(site, alert, word, identified, kind, requesters, lone_burst, forced, around),
            screened,
        )

    def _lone_burst(
        self, site: Site, alert: Alert, kind: Kind, around: Surroundings
    ) -> LoneBurst | None:
        if not corroboration.is_uncorroborated(alert, site.uncorroborated, self._rules):
            return None
        lut = self._settings.luts.get(alert.source)
        fit_for_spocs = (
            kind in (Kind.ELT_DT, Kind.SHIP_SECURITY)
            or (lut is not None and lut.meets_anomaly_rate)
            or (alert.beacon.valid and around.is_registered(alert.beacon))
        )
        return corroboration.with_burst(site.uncorroborated, alert, fit_for_spocs=fit_for_spocs)

    def _rule(self, case: _Case, screened: Screened) -> Ruling:
        rules, alert, before = self._rules, case.alert, case.site
        judgement = self._judge(case)
        if case.kind is Kind.SHIP_SECURITY and not (judgement.action or before.valid_message):
            judgement = _first_for_the_flag_state(case, judgement, rules)
        site = activation.after_hearing(before, alert, case.around.now, rules)
        cancelling = cancellation.is_new_cancellation(site, alert, rules)
        if cancelling:
            site = cancellation.with_cancellation(site, alert, case.around.now, rules)
            judgement = cancellation.as_cancellation(judgement, site, case.word, rules)

        on_request_only = self._on_request_only(case)
        authorities: tuple[str, ...]
        if on_request_only or (self._has_stopped(case) and not cancelling):
            authorities = ()
        elif judgement.action:
            authorities = self._authorities.for_alert(site, alert, case.identified, judgement)
        else:
            authorities = site.current_recipients if cancelling else ()

        withheld = case.lone_burst is not None and not case.lone_burst.fit_for_spocs
        if withheld and judgement.action:
            note = "It is uncorroborated, and so kept from SPOCs (4.2.1.4)."
            judgement = replace(judgement, reason=f"{judgement.reason} {note}")
        site = self._remember(case, site, judgement, authorities)
        forced = case.forced and not judgement.action
        if forced:
            judgement, authorities = _forced(case, judgement), site.current_recipients
        is_test = bool(
            case.identified and case.identified.is_test and not (on_request_only or case.forced)
        )
        declined = case.around.instructions.suppressed_for(alert.beacon.hex_id, case.around.now)
        return Ruling(
            alert=alert,
            identified=case.identified,
            input=case.word,
            judgement=judgement,
            before=before,
            site=site,
            authorities=tuple(each for each in authorities if each not in declined),
            requesters=case.requesters if judgement.action else (),
            uncorroborated=case.lone_burst is not None,
            on_request_only=on_request_only,
            mccs_only=withheld or is_test or (cancelling and not judgement.action),
            outside_footprint=screened.outside_footprint,
            warnings=_warnings(case, screened),
            # Forced copies could circle between MCCs that all force the beacon.
            own_only=forced and alert.sending_mcc is not None and not cancelling,
        )

    def _on_request_only(self, case: _Case) -> bool:
        beacon = case.identified
        return (
            beacon is not None
            and not case.forced
            and validation.goes_only_on_request(beacon, self._rules)
        )

    def _has_stopped(self, case: _Case) -> bool:
        """A security authority goes on hearing of its ship in any case (4.2.8.1)."""
        continues = self._rules.continue_after_confirmation or case.kind is Kind.SHIP_SECURITY
        return case.site.status >= CONFIRMED_STATUS and not continues

    def _judge(self, case: _Case) -> Judgement:
        site, alert, rules = case.site, case.alert, self._rules
        if case.kind is Kind.ELT_DT:
            areas = self._authorities.at(alert.positions)
            new_area = not self._on_request_only(case) and not set(areas) <= set(site.recipients)
            return judge_tracked(site, alert, case.word, case.around.now, rules, new_area=new_area)
        if case.lone_burst and case.lone_burst == site.uncorroborated:
            return Judgement(0, "Redundant: the same uncorroborated burst (A.001 4.2.1.4).")
        if site.status < CONFIRMED_STATUS:
            return judge_before_confirmation(site, alert, case.word, rules)
        if self._has_stopped(case) and not case.requesters:
            reason = "Not sent: transmission stops at confirmation here (A.001 3.2.5)."
            return Judgement(0, reason, special_cause=Cause.CONFIRMED)
        return judge_after_confirmation(site, alert, case.word, rules)

    def _remember(
        self, case: _Case, site: Site, judgement: Judgement, authorities: tuple[str, ...]
    ) -> Site:
        alert, rules = case.alert, self._rules
        if case.kind is Kind.ELT_DT:
            tracking = tracking_after(site, alert, judgement, case.around.now, rules)
            site = replace(site, tracking=tracking)
            if judgement.action:
                # 4.2.5.1: its status is Sw1, whatever was sent.
                rotating_fields = rotating_fields_after_sending(site, alert)
                site = replace(site, status=1, rotating_fields=rotating_fields)
        elif judgement.action and not case.lone_burst:
            # An uncorroborated alert leaves Sw0, so that the next one goes out in full.
            site = activation.after_sending(site, alert, judgement, rules)

        recipients = tuple(dict.fromkeys((*site.recipients, *authorities)))
        confirmed_recipients = site.confirmed_recipients
        if case.kind is Kind.SHIP_SECURITY:
            # A rescue centre that had its invalid messages is to hear no more (3.2.6).
            recipients = authorities
            confirmed_recipients = authorities if site.confirmed else ()
        elif site.confirmed and not confirmed_recipients:
            confirmed_recipients = self._authorities.at(judgement.resolved)
        if not judgement.action and case.lone_burst == site.uncorroborated:
            return site
        return replace(
            site,
            recipients=recipients,
            confirmed_recipients=confirmed_recipients,
            latest=activation.latest_with(case.site, alert, judgement)
            if judgement.action
            else site.latest,
            uncorroborated=case.lone_burst,
        )

    def restate(self, site: Site, alert: Alert, around: Surroundings) -> Ruling:
        """An alert that was sent before, as the site now stands. The site does not change."""
        identified = _identify(site, alert)
        tracked = identified is not None and identified.kind is Kind.ELT_DT
        screened = self._positions.screen(site, alert, around, tracked=tracked)
        word = input_word(screened.alert, self._rules)
        lone = site.uncorroborated
        return Ruling(
            alert=screened.alert,
            identified=identified,
            input=word,
            judgement=restated(site, screened.alert, word, self._rules),
            before=site,
            site=site,
            authorities=site.current_recipients,
            requesters=(),
            uncorroborated=lone is not None,
            on_request_only=False,
            mccs_only=bool(
                (lone and not lone.fit_for_spocs) or (identified and identified.is_test)
            ),
            outside_footprint=screened.outside_footprint,
            warnings=(),
        )


def _first_for_the_flag_state(case: _Case, redundant: Judgement, rules: Rules) -> Judgement:
    """The alerts that make it redundant were invalid, and went by their position."""
    reason = f"The flag state has had no alert (A.001 3.2.6). Otherwise: {redundant.reason}"
    return replace(restated(case.site, case.alert, case.word, rules), reason=reason)


def _forced(case: _Case, redundant: Judgement) -> Judgement:
    action = without_confirmation(case.word)
    news = News.UPDATE if case.alert.positions else News.UNLOCATED_UPDATE
    reason = f"Forced by the operator. Otherwise: {redundant.reason}"
    return replace(redundant, action=action, news=news, reason=reason, special_cause=Cause.FORCED)


def _identify(site: Site, alert: Alert) -> Beacon | None:
    if alert.beacon.valid:
        return alert.beacon
    return decode(site.valid_message) if site.valid_message else None


def _warnings(case: _Case, screened: Screened) -> tuple[str, ...]:
    warnings = [f"The beacon message is invalid. {fault}" for fault in case.alert.beacon.faults]
    if case.alert.detection.last > case.around.now + CLOCK_TOLERANCE:
        warnings.append("The detect time is in the future.")
    return (*warnings, *screened.warnings)
