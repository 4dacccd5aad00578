"""An alert that this MCC could only send back: the sender takes it to be someone else's.

Maps differ, so each of two MCCs may give a position to the other. Whoever the sender may have
meant then gets the alert: a SPOC of this MCC, or of one that lies beyond it.
"""

from mcc.distribution.addressing.authorities import SPOC
from mcc.distribution.alert import Doppler, Subject
from mcc.distribution.case import Case, Places
from mcc.distribution.geometry import Position, distance_km
from mcc.distribution.matching import compare
from mcc.distribution.matching.cancellation import means_to_cancel
from mcc.distribution.site import Dispute, Site
from mcc.settings import Rules
from mcc.values import replace, value

FARTHEST_SPOC_KM = 1000
_NO_ALERTS = (Subject.NOCR, Subject.RETURN_LINK)
"""An MCC that took the position to be ours would send an alert SIT as well."""


@value
class Finding:
    disputes: tuple[Dispute, ...] = ()
    is_unexplained: bool = False
    """Nothing shows why it came, but the sender's MF 24 leaves no doubt that it is not ours."""


NONE = Finding()


def is_near(dispute: Dispute, position: Position, rules: Rules) -> bool:
    at = dispute.position
    return at is not None and distance_km(at, position) <= rules.safeguards.border_km


def claimants(case: Case, site: Site, places: Places) -> list[str]:
    """Those who were given a disputed position, and so get the later ones near it."""
    if not (site.disputes and case.alert.positions):
        return [each.authority for each in site.disputes if each.position is None]
    return [d.authority for d in site.disputes if any(is_near(d, at, case.rules) for at in places)]


def owed_back(case: Case, site: Site, of_places: tuple[str, ...], found: Finding) -> list[Dispute]:
    """Disputed alerts that were passed on, where this one can go the way that they could not.

    Two of them may have crossed, and each been redundant at the next MCC.
    """
    if not site.disputes or case.alert.subject in _NO_ALERTS:
        return []
    router, again = case.around.router, {each.in_place_of for each in found.disputes}
    return [
        each
        for each in site.disputes
        if not each.is_settled
        and each.in_place_of in set(of_places) - again
        and router.here not in router.mccs_of(each.authority)
    ]


def settled(site: Site, disputes: list[Dispute]) -> Site:
    now = (replace(it, is_settled=True) if it in disputes else it for it in site.disputes)
    return replace(site, disputes=tuple(now)) if disputes else site


def kept(site: Site, found: Finding, rules: Rules) -> Site:
    """One dispute for each sender and pair of authorities, at its latest position."""
    if not (found.disputes and rules.safeguards.keep_disputed_alerts):
        return site
    disputes = {(it.sender, it.authority, it.in_place_of): it for it in site.disputes}
    for new in found.disputes:
        key = (new.sender, new.authority, new.in_place_of)
        disputes[key] = replace(disputes.pop(key, new), position=new.position)
    return replace(site, disputes=tuple(disputes.values()))


def examine(case: Case, places: Places, *, is_news: bool) -> Finding:
    """`places` are the positions whose authorities are owed the alert."""
    sender = case.alert.sending_mcc
    return _Examination(case, sender, is_news).run(places) if sender else NONE


def _named(case: Case, position: Position) -> str | None:
    """By MF 24, which an encoded position lacks."""
    computed = case.alert.computed
    if computed is None or position not in computed.positions:
        return None
    side = ("a_" if position == computed.a else "b_") if isinstance(computed, Doppler) else ""
    return _named_in(case, f"{side}area")


def _named_in(case: Case, field: str) -> str | None:
    area, router = case.alert.received.fields.get(field), case.around.router
    mccs = router.network.mccs.values()
    return next((router.mccs_of(mcc.name)[0] for mcc in mccs if mcc.id[:3] == area), None)


class _Examination:
    def __init__(self, case: Case, sender: str, is_news: bool) -> None:
        self._case = case
        self._alert = case.alert
        self._router = case.around.router
        self._sender = sender
        self._is_news = is_news

    def run(self, places: Places) -> Finding:
        alert, here = self._alert, self._router.here
        if not alert.positions:
            if self._case.site.located or not self._leads_back(None) or self._is_explained():
                return NONE
            return Finding((self._dispute(None, here),))

        sorted_by = [at for at in alert.positions if at in places]
        back = [at for at in sorted_by if self._leads_back(at)]
        stranded = (at for at in sorted_by if at in back or self._has_gone_round(at))
        evident = [self._dispute(at, mcc) for at in stranded for mcc in self._meant_for(at)]
        if evident or not back or self._is_explained():
            return Finding(tuple(evident))
        # Near the border even MF 24 may be wrong.
        doubtful = [at for at in back if here in self._mccs_near(at)]
        if not doubtful and self._is_in_doubt_though_far(back[0]):
            doubtful = back
        return Finding((self._dispute(doubtful[0], here),)) if doubtful else Finding((), True)

    def _owners(self, position: Position | None) -> tuple[str, ...]:
        known = self._case.authorities
        if position is None:
            return (known.of_registration(self._case.identified or self._alert.beacon),)
        return known.at((position,))

    def _leads_back(self, position: Position | None) -> bool:
        return all(way.to == self._sender for way in self._case.ways(self._owners(position)))

    def _has_gone_round(self, position: Position) -> bool:
        """Among three MCCs an alert can, and it is redundant when it returns."""
        if self._is_news or self._alert.subject is Subject.NOCR:
            return False
        ways = self._router.ways(self._owners(position))
        return not any(self._is_reached_through_us(way.mcc) for way in ways)

    def _is_reached_through_us(self, mcc: str) -> bool:
        router = self._router
        return mcc == router.here or (
            router.duties.next_hop(self._sender, mcc) == router.here
            and router.next_hop(mcc) != self._sender
        )

    def _meant_for(self, position: Position) -> list[str]:
        """The MCCs to which the sender's map gives the position, or may give it."""
        if named := self._named(position):
            return [named] if self._is_reached_through_us(named) else []
        if self._alert.subject in _NO_ALERTS or self._named_for_its_match(position):
            return []
        return list(filter(self._is_reached_through_us, self._mccs_near(position)))

    def _named(self, position: Position) -> str | None:
        return _named(self._case, position)

    def _named_for_its_match(self, position: Position) -> str | None:
        computed, encoded = self._alert.computed, self._alert.encoded
        if not (computed and encoded and position == encoded.position):
            return None
        pair = compare.to_encoded(computed, encoded, self._case.rules)
        return self._named(pair.one) if pair.matches else None

    def _mccs_near(self, position: Position) -> list[str]:
        near = self._case.authorities.near(position, self._case.rules.safeguards.border_km)
        return list(dict.fromkeys(way.mcc for way in self._router.ways(near)))

    def _is_explained(self) -> bool:
        """Whether the sender had another reason to send it here."""
        case, alert, site, router = self._case, self._alert, self._case.site, self._router
        if alert.subject in _NO_ALERTS or means_to_cancel(alert):
            return True
        if case.requesters or (alert.subject is Subject.CONFIRMATION and site.recipients):
            return True
        if case.kind.feeds_repository and router.nodal_of(self._sender) == router.here:
            return True
        owed_before = (each.authority for each in site.addressed if each.purpose == "alert")
        others = (*site.recipients, *owed_before, *case.authorities.at(alert.positions))
        if site.addressed and case.identified:
            # The sender may have begun with an unlocated alert, which was redundant here.
            others += (case.authorities.of_registration(case.identified),)
        mccs = (*(way.mcc for way in router.ways(others)), *map(self._named, alert.positions))
        return any(mcc and self._is_reached_through_us(mcc) for mcc in mccs)

    def _is_in_doubt_though_far(self, position: Position) -> bool:
        """With MF 24 it is not, unless the sender may think that we stand in for that MCC."""
        named = self._named(position) or self._named_for_its_match(position)
        if named is None:
            return not any(_named_in(self._case, its) for its in ("area", "a_area", "b_area"))
        may_back_up = self._router.here in self._router.network.mccs[named].backups
        return may_back_up and named != self._sender

    def _dispute(self, position: Position | None, mcc: str) -> Dispute:
        authority = self._nearest_spoc(position, mcc) if position else None
        home = SPOC + self._router.network.mccs[mcc].home
        site, owner = self._case.site, self._owners(position)[0]
        limit_km = self._case.rules.doa_doppler_match_km
        had_it = position and any(distance_km(position, at) <= limit_km for at in site.positions)
        is_settled = bool(had_it) and owner in site.current_recipients
        return Dispute(self._sender, position, authority or home, owner, is_settled=is_settled)

    def _nearest_spoc(self, position: Position, mcc: str) -> str | None:
        for radius_km in (self._case.rules.safeguards.border_km, FARTHEST_SPOC_KM):
            for authority in self._case.authorities.near(position, radius_km):
                if mcc in self._router.mccs_of(authority):
                    return authority
        return None
