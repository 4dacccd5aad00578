"""Takes one alert through validation and the state machine, and finds who is owed it."""

from collections.abc import Iterable, Iterator
from functools import partial

from mcc.beacon import Beacon, Kind
from mcc.distribution import activation
from mcc.distribution.addressing import disputes
from mcc.distribution.addressing.authorities import Authorities
from mcc.distribution.alert import Alert, Received
from mcc.distribution.case import Case, KindRules
from mcc.distribution.causes import Cause
from mcc.distribution.kinds import distress, distress_tracking, ship_security, test_beacons
from mcc.distribution.matching import cancellation
from mcc.distribution.matching.compare import CLOCK_TOLERANCE
from mcc.distribution.matching.matched import Matched, News, restated
from mcc.distribution.matching.words import input_word, without_confirmation
from mcc.distribution.owed import Filtered, Owed
from mcc.distribution.screening import filtering, identity, lone_bursts
from mcc.distribution.screening.usable_positions import PositionScreen, Screened
from mcc.distribution.site import LoneBurst, Site, site_key
from mcc.distribution.surroundings import Surroundings
from mcc.settings import Settings
from mcc.values import replace

_KINDS = {Kind.ELT_DT: distress_tracking.RULES, Kind.SHIP_SECURITY: ship_security.RULES}


class Distributor:
    def __init__(self, settings: Settings, authorities: Authorities) -> None:
        self._settings = settings
        self._rules = settings.rules
        self._authorities = authorities
        self._positions = PositionScreen(settings)

    def decide(self, alert: Alert, around: Surroundings) -> Owed | Filtered:
        """For an alert that `identity.under_its_valid_id` has given its ID."""
        rules, hex_id = self._rules, alert.beacon.hex_id
        known = around.site(site_key(hex_id, rules))
        site = activation.current_site(known, alert, around.now, around.next_reference, rules)
        identified = identity.identify(site, alert, around, rules)
        filtered = filtering.reason_to_filter(alert, identified, around, rules)
        if filtered := filtered or activation.reason_it_is_over(site, alert):
            return filtered

        forced = around.instructions.is_forced(hex_id, around.now)
        kind = self._kind(identified, forced=forced)
        screened = self._positions.screen(site, alert, around, tracked=kind.is_fast_moving)
        alert = screened.alert
        if not (alert.beacon.valid or alert.computed):
            return filtering.without_position(*screened.warnings)

        is_new = site.reference == around.next_reference
        # A stored site may hold a confirmed position that its kind of beacon cannot have.
        is_of_unknown_kind = not site.valid_message or (kind.is_fast_moving and site.confirmed)
        if alert.beacon.valid and is_of_unknown_kind and not is_new:
            site = kind.afresh(site, alert, rules)
        lone_burst = None
        if (is_new or site.uncorroborated) and not forced:
            lone_burst = self._lone_burst(site, alert, kind, around)
        case = self._case(alert, site, identified, kind, lone_burst, around)
        return _rule(case, screened, forced=forced)

    def restate(self, site: Site, alert: Alert, around: Surroundings) -> Owed:
        """An alert that was sent before, as the site now stands. The site does not change."""
        identified = identity.identify(site, alert, around, self._rules)
        kind = test_beacons.unasked(self._kind(identified, forced=False))
        screened = self._positions.screen(site, alert, around, tracked=kind.is_fast_moving)
        case = self._case(screened.alert, site, identified, kind, site.uncorroborated, around)
        matched = restated(site, case.alert, case.word, self._rules)
        return Owed(case, matched, site, screened.outside_footprint)

    def _kind(self, identified: Beacon | None, *, forced: bool) -> KindRules:
        if identified is None:
            return distress.RULES
        kind = _KINDS.get(identified.kind, distress.RULES)
        return test_beacons.restricted(kind, identified, self._rules, forced=forced)

    def _lone_burst(
        self, site: Site, alert: Alert, kind: KindRules, around: Surroundings
    ) -> LoneBurst | None:
        burst = lone_bursts.lone_burst(site.uncorroborated, alert, self._rules)
        lut = self._settings.luts.get(alert.source)
        if burst and (
            kind.lone_burst_is_believed
            or (lut is not None and lut.meets_anomaly_rate)
            or (alert.beacon.valid and around.is_registered(alert.beacon))
        ):
            return replace(burst, fit_for_spocs=True)
        return burst

    def _case(
        self,
        alert: Alert,
        site: Site,
        identified: Beacon | None,
        kind: KindRules,
        lone_burst: LoneBurst | None,
        around: Surroundings,
    ) -> Case:
        asking = around.instructions.requesters(alert, around.now)
        return Case(
            alert,
            input_word(alert, self._rules),
            site,
            identified,
            kind,
            lone_burst,
            asking if kind.goes_to_requesters else (),
            self._rules,
            self._authorities,
            around,
            partial(self._recall, site, kind, around),
        )

    def _recall(
        self, site: Site, kind: KindRules, around: Surroundings, solutions: Iterable[Received]
    ) -> Iterator[Alert]:
        for alert in map(around.read, solutions):
            alert = self._positions.screen(site, alert, around, tracked=kind.is_fast_moving).alert
            is_usable = alert.beacon.valid or alert.computed
            if is_usable and not filtering.is_old(alert, around.now, self._rules):
                yield alert


def _rule(case: Case, screened: Screened, *, forced: bool) -> Owed:
    kind, alert, rules, now = case.kind, case.alert, case.rules, case.around.now
    matched = kind.match(case)
    site = activation.after_hearing(case.site, alert, now, rules)
    cancelling = cancellation.is_new_cancellation(site, alert, rules)
    if cancelling:
        site = cancellation.with_cancellation(site, alert, now, rules)
        matched = cancellation.as_cancellation(matched, site, case.word, rules)

    places, found = kind.places(case, matched), disputes.NONE
    if kind.in_distress and kind.goes_by_position:
        found = disputes.examine(case, places, is_news=bool(matched.action))
        site = disputes.kept(site, found, rules)
    of_places = (*case.authorities.at(places), *disputes.claimants(case, site, places))
    everyone = tuple(dict.fromkeys(kind.authorities(case, matched, of_places)))
    owed_back = disputes.owed_back(case, site, of_places, found)
    told = set(case.site.current_recipients) - {each.in_place_of for each in owed_back}
    newcomers = tuple(each for each in everyone if each not in told)
    if newcomers and not matched.action and not lone_bursts.is_withheld(case):
        matched = kind.for_new_authority(case, matched)

    site = kind.remember(case, site, matched)
    if matched.action:
        site = disputes.settled(site, owed_back)
        site = site.with_recipients(everyone, of_places if kind.goes_by_position else everyone)
        site = replace(site, latest=activation.latest_with(case.site, alert, matched))
    elif forced:
        matched, everyone = _forced(case, matched), site.current_recipients
    is_news = matched.action and matched.cause is not Cause.NEW_REGION
    due = everyone if is_news or cancelling else newcomers if matched.action else ()
    return Owed(
        case,
        lone_bursts.with_note(case, matched),
        lone_bursts.remember(case, site),
        screened.outside_footprint,
        _warnings(case, screened),
        due,
        case.requesters if is_news else (),
        tuple(each.in_place_of for each in found.disputes) if kind.goes_by_position else everyone,
        found.is_unexplained,
        lone_bursts.released(case, due),
    )


def _forced(case: Case, redundant: Matched) -> Matched:
    action = without_confirmation(case.word)
    news = News.UPDATE if case.alert.positions else News.UNLOCATED_UPDATE
    reason = f"Forced by the operator. Otherwise: {redundant.reason}"
    return replace(redundant, action=action, news=news, reason=reason, special_cause=Cause.FORCED)


def _warnings(case: Case, screened: Screened) -> tuple[str, ...]:
    warnings = [f"The beacon message is invalid. {fault}" for fault in case.alert.beacon.faults]
    if case.alert.detection.last > case.around.now + CLOCK_TOLERANCE:
        warnings.append("The detect time is in the future.")
    return (*warnings, *screened.warnings)
