"""The state machine in Sw0 to Sw4 (A.001 4.2.5.3.1, Tables 4-10 to 4-14)."""

from typing import NamedTuple

from mcc.distribution.alert import Alert, Computed, Doa, Doppler
from mcc.distribution.geometry import Position
from mcc.distribution.matching import compare
from mcc.distribution.matching.compare import Pair
from mcc.distribution.matching.encoded_positions import Novelty, compare_encoded
from mcc.distribution.matching.matched import Matched, News
from mcc.distribution.matching.quality import is_poorer_doppler
from mcc.distribution.matching.send_redundant import Resend, reason_to_send_redundant
from mcc.distribution.matching.tables import PROCESS_MATRIX, SPECIAL_MATRICES
from mcc.distribution.matching.unlocated import match_unlocated
from mcc.distribution.site import CONFIRMED_STATUS, Site
from mcc.settings import Rules
from mcc.values import value


class Comparison(NamedTuple):
    """The new Doppler or DOA positions against one solution that was sent."""

    same_event: bool = False
    match: bool = False
    poor: bool = False
    unresolved: bool = False
    pair: Pair | None = None


def match_before_confirmation(site: Site, alert: Alert, word: int, rules: Rules) -> Matched:
    actions = PROCESS_MATRIX[site.status, word]
    if actions == (0,):
        return match_unlocated(site, alert, rules)
    if len(actions) == 1:
        return _without_tests(actions[0], alert, rules)
    return _Tests.of(site, alert, rules).match(word, actions)


def _without_tests(action: int, alert: Alert, rules: Rules) -> Matched:
    """The cells of Table 4-10 that have one outcome."""
    if action == 1:
        return Matched(1, "First alert, with no position (A.001 3.2.8).", News.UNLOCATED)
    if alert.computed and alert.encoded and action in (4, 7):
        pair = compare.to_encoded(alert.computed, alert.encoded, rules)
        apart = f"the encoded and {alert.computed.name} positions are {pair.km:.1f} km apart"
        distances = {"DEM": pair.km}
        if action == 4:
            reason = f"Position conflict: {apart} (A.001 4.2.2, Table 4-10)."
            return Matched(4, reason, News.CONFLICT, distances_km=distances)
        return Matched(
            7,
            f"Position confirmed: {apart} (A.001 3.2.4).",
            News.CONFIRMATION,
            confirmed=pair.other if alert.encoded.refined else pair.one,
            confirming=(pair.one, pair.other),
            distances_km=distances,
        )
    if alert.confirmed_by_sender:
        reason = "Position confirmed by the MCC that sent it (A.001 Table 4-10)."
        confirmed = alert.confirmed_by_sender
        return Matched(action, reason, News.CONFIRMATION, confirmed, (confirmed,))
    source = alert.computed.name if alert.computed else "encoded"
    return Matched(action, f"First position, {source} (A.001 Table 4-10).", News.LOCATED)


@value
class _Tests:
    """The matching tests of 4.2.5.4.1, for one alert against its site."""

    site: Site
    alert: Alert
    rules: Rules
    dem: Pair | None
    """The alert's own position first."""
    comparisons: list[Comparison]
    novelty: Novelty | None
    encoded_km: float | None

    @classmethod
    def of(cls, site: Site, alert: Alert, rules: Rules) -> "_Tests":
        novelty, km = (
            compare_encoded(alert.encoded, site.encoded, rules) if alert.encoded else (None, None)
        )
        comparisons = _compare_computed(alert.computed, site, rules) if alert.computed else []
        dem = _best_across_sources(site, alert, rules)
        return cls(site, alert, rules, dem, comparisons or [Comparison()], novelty, km)

    def match(self, word: int, precedence: tuple[int, ...]) -> Matched:
        matrix = SPECIAL_MATRICES[self.site.status]

        def rank(comparison: Comparison) -> tuple[int, bool, float]:
            action = matrix.action(self._flags(comparison), word)
            km = comparison.pair.km if comparison.pair else 0
            return precedence.index(action), not comparison.match, km

        deciding = min(self.comparisons, key=rank)
        flags = self._flags(deciding)
        action = matrix.action(flags, word)
        resend = None if action else reason_to_send_redundant(self.site, self.alert, self.rules)
        if resend:
            flags = (*flags[:-1], 1)
            action = matrix.action(flags, word)

        confirmed: Position | None = None
        confirming: tuple[Position, ...] = ()
        if action >= CONFIRMED_STATUS:
            news: News | None = News.CONFIRMATION
            confirmed, confirming, reason = self._confirmation(deciding)
        elif action:
            news, reason = self._news(deciding, resend)
        else:
            news, reason = None, self._redundancy(deciding)
        names = self.alert.flag_names(matrix.flag_names)
        return Matched(
            action,
            f"{reason} (A.001 {matrix.name}).",
            news,
            confirmed,
            confirming,
            dict(zip(names, flags, strict=True)),
            self._distances(deciding),
        )

    def _flags(self, comparison: Comparison) -> tuple[int, ...]:
        """DEM, SBE, DDM, PQF, EEM and SRF. A test that DEM makes irrelevant is 0 (4.2.5.4.3)."""
        dem = bool(self.dem and self.dem.matches)
        eem = self.novelty is Novelty.REPEAT and not (dem and self.site.status == 4)
        poor = comparison.poor and not dem
        return int(dem), int(comparison.same_event), int(comparison.match), int(poor), int(eem), 0

    def _confirmation(self, deciding: Comparison) -> tuple[Position, tuple[Position, ...], str]:
        if marked := self.alert.confirmed_by_sender:
            return marked, (marked,), "Position confirmed by the MCC that sent it"
        pair = self.dem if self.dem and self.dem.matches else deciding.pair
        assert pair is not None
        encoded = self.alert.encoded
        coarse = encoded is not None and not encoded.refined and pair.one == encoded.position
        reason = f"Position confirmed: {pair.km:.1f} km from an independent earlier position"
        return pair.other if coarse else pair.one, (pair.one,), reason

    def _news(self, deciding: Comparison, resend: Resend | None) -> tuple[News, str]:
        computed = self.alert.computed
        unresolved = any(comparison.unresolved for comparison in self.comparisons)
        if self.novelty in (Novelty.FIRST, Novelty.MOVED):
            return News.CONFLICT, "Position conflict: the encoded position matches none sent"
        if computed and unresolved and not deciding.match:
            return News.UNRESOLVED_MATCH, "Unresolved: both Doppler positions match another pass's"
        if computed and not deciding.match:
            conflict = f"Position conflict: the {computed.name} solution matches none sent"
            return News.CONFLICT, f"{conflict}, and {resend.reason}" if resend else conflict
        if resend:
            return resend.news, f"Update: {resend.reason}"
        return News.UPDATE, f"Update: it {Novelty.FIRST_REFINED.value}"

    def _redundancy(self, deciding: Comparison) -> str:
        computed = self.alert.computed
        if computed is None:
            return f"Redundant: it {Novelty.REPEAT.value}"
        if deciding.match:
            event = "the same" if isinstance(computed, Doppler) else "a dependent"
            return f"Redundant: it matches the {computed.name} solution sent for {event} event"
        if isinstance(computed, Doppler):
            return "Redundant: poorer by Table 4-8 than the solution sent for the same event"
        return f"Redundant: {self.site.doa_conflicts_sent} DOA conflicts have been sent already"

    def _distances(self, deciding: Comparison) -> dict[str, float]:
        distances = {
            "DEM": self.dem.km if self.dem else None,
            "DDM": deciding.pair.km if deciding.pair else None,
            "EEM": self.encoded_km,
        }
        return {name: km for name, km in distances.items() if km is not None}


def _best_across_sources(site: Site, alert: Alert, rules: Rules) -> Pair | None:
    """DEM: the new encoded position against the Doppler and DOA sent, and the other way round."""
    pairs = []
    if alert.encoded:
        sent: tuple[Computed, ...] = (*site.dopplers, *site.doas)
        for old in sent:
            km, matches, theirs, ours = compare.to_encoded(old, alert.encoded, rules)
            pairs.append(Pair(km, matches, ours, theirs))
    if alert.computed:
        marked = alert.confirmed_by_sender
        positions = (marked,) if marked else alert.computed.positions
        limit_km = compare.encoded_limit_km(alert.computed, rules)
        pairs += [compare.nearest(positions, old.position, limit_km) for old in site.encoded]
    return compare.best(pairs)


def _compare_computed(new: Computed, site: Site, rules: Rules) -> list[Comparison]:
    others: tuple[Computed, ...]
    if isinstance(new, Doppler):
        alike = [_compare_dopplers(new, old, site, rules) for old in site.dopplers]
        others = site.doas
    else:
        alike = [_compare_doas(new, old, site, rules) for old in site.doas]
        others = site.dopplers
    pairs = (compare.to_computed(new, old, rules) for old in others)
    return alike + [Comparison(match=pair.matches, pair=pair) for pair in pairs]


def _compare_dopplers(new: Doppler, old: Doppler, site: Site, rules: Rules) -> Comparison:
    pair = compare.to_computed(new, old, rules)
    if not compare.same_event(new, old, rules):
        unresolved = pair.matches and compare.both_pairs_match(new, old, rules)
        return Comparison(match=pair.matches and not unresolved, unresolved=unresolved, pair=pair)
    if pair.matches and compare.each_side_matches(new, old, rules):
        return Comparison(same_event=True, match=True, pair=pair)
    event = [sent for sent in site.dopplers if compare.same_event(new, sent, rules)]
    return Comparison(same_event=True, poor=is_poorer_doppler(new, event, rules), pair=pair)


def _compare_doas(new: Doa, old: Doa, site: Site, rules: Rules) -> Comparison:
    pair = compare.to_computed(new, old, rules)
    dependent = compare.dependent_event(new, old, rules)
    poor = dependent and not pair.matches and site.doa_conflicts_sent >= rules.doa_conflict_limit
    return Comparison(dependent, pair.matches, poor, pair=pair)
