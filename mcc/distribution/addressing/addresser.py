"""Decides, for each authority that is owed an alert, what happens. Nothing else drops one."""

from typing import Literal

from mcc.beacon import Kind
from mcc.distribution.addressing import disputes, nocr, peers, repository, return_link
from mcc.distribution.addressing.addressed import Addressed, AsSit, InWords, Purpose
from mcc.distribution.addressing.alert_sits import sit_for
from mcc.distribution.addressing.next_hops import Way
from mcc.distribution.addressing.record import Addressee, Obstacle, updated
from mcc.distribution.alert import Alert, Subject, System
from mcc.distribution.causes import Cause
from mcc.distribution.geometry import Position
from mcc.distribution.owed import Owed
from mcc.settings import Settings
from mcc.values import replace

# For these the final MCC's capability counts, and not only the next hop's (3.7.7, 3.7.8).
NEEDED_AT_THE_END = frozenset({"rls", "elt_dt"})
# Somebody else answers for it, or the operator has been called.
_OUT_OF_OUR_HANDS = (Obstacle.SENDER_HAS_IT, Obstacle.UNREACHABLE)


class Addresser:
    def __init__(self, settings: Settings) -> None:
        destinations = settings.destinations
        self.lacks = {name: its.lacks for name, its in destinations.items() if its.lacks}
        self.stopping = {name for name, its in destinations.items() if not its.after_confirmation}

    def address(self, owed: Owed) -> Addressed:
        work, case = _Addressing(self, owed), owed.case
        for way in case.ways(owed.authorities):
            work.add(way, "alert", work.obstacle_to_owed(way))
        for way in case.ways(owed.requesters):
            work.add(way, "alert", work.obstacle_to_forced(way))
        work.add_nocr()
        if owed.alert.beacon.valid and case.kind.goes_unasked:
            if owed.alert.beacon.is_rls:
                work.add_return_link()
            if case.kind.feeds_repository:
                work.add_repository()
        return work.finished()

    def address_again(self, owed: Owed, ways: list[Way], *, as_nocr: bool = False) -> Addressed:
        """An alert that was sent before goes these ways too, and no other."""
        work = _Addressing(self, owed)
        for way in ways:
            work.add(way, "nocr" if as_nocr else "alert", None)
        return work.finished()

    def address_last_resort(self, owed: Owed) -> Addressed:
        """A distress that has been passed to nobody goes to the national RCC (A.001 2.2)."""
        work, case = _Addressing(self, owed), owed.case
        if case.kind.goes_by_position:
            way = case.around.router.way_to_national_rcc()
            work.add(way, "alert", Obstacle.OPERATOR if work.is_declined(way) else None)
        addressed = work.finished()
        addressed.deliveries = [
            replace(each, is_last_resort=True)
            for each in addressed.deliveries
            if isinstance(each, InWords)
        ]
        told = tuple(each.authority for each in addressed.record if each.is_sent)
        addressed.site = replace(addressed.site.with_recipients(told, told), passed_to_nobody=False)
        return addressed


class _Addressing:
    """Of one alert."""

    def __init__(self, addresser: Addresser, owed: Owed) -> None:
        self._lacks, self._stopping = addresser.lacks, addresser.stopping
        self._owed, self._case, self._alert = owed, owed.case, owed.alert
        self._router = owed.case.around.router
        self._addressed = Addressed(owed.site)
        self._alerted: list[Way] = []

    # What stands in an alert's way.

    def obstacle_to_owed(self, way: Way) -> Obstacle | None:
        if self.is_declined(way):
            return Obstacle.OPERATOR
        if self._has_stopped(way):
            return Obstacle.AFTER_CONFIRMATION
        return self.obstacle_to_forced(way)

    def is_declined(self, way: Way) -> bool:
        around = self._case.around
        declined = around.instructions.suppressed_for(self._alert.beacon.hex_id, around.now)
        return way.addressee in declined

    def _has_stopped(self, way: Way) -> bool:
        """3.2.5. Even so it hears that the distress is over, or is somewhere else."""
        owed, case = self._owed, self._case
        if way.addressee not in case.site.confirmed_recipients:
            return False
        if owed.is_cancelling or owed.matched.reestablishes:
            return False
        all_stop = case.has_stopped and owed.matched.cause is not Cause.FORCED
        return all_stop or not self._stopping.isdisjoint((way.addressee, way.mcc))

    def obstacle_to_forced(self, way: Way) -> Obstacle | None:
        """Forced copies could circle between MCCs that all force the beacon."""
        is_forced = self._owed.matched.cause is Cause.FORCED and not self._owed.is_cancelling
        is_passed_on = self._alert.sending_mcc and way.mcc != self._router.here
        return Obstacle.FORCED_COPY if is_forced and is_passed_on else None

    def _obstacle_to_words(self, way: Way, purpose: Purpose) -> Obstacle | None:
        """An MCC's operator who is given words passes them to a rescue centre."""
        case = self._case
        if case.kind.kept_from_authorities:
            return case.kind.kept_from_authorities
        if case.lone_burst and case.kind.waits_for_corroboration:
            leosar_only = "meosar" in self._lacks.get(way.to or "", ())
            if leosar_only or not case.lone_burst.fit_for_spocs:
                return Obstacle.UNCORROBORATED  # 4.2.1.4
        if purpose == "alert" and not self._owed.matched.action:
            return Obstacle.UNCONFIRMED_CANCELLATION  # 4.2.11 a
        return None if way.to else Obstacle.UNREACHABLE

    def _is_echo(self, to: str, subject: Subject) -> bool:
        """The same alert never goes back in the same SIT (4.2.5.1)."""
        alert, matched = self._alert, self._owed.matched
        is_ours = matched.reestablishes or self._case.word != 7
        is_marked_anew = matched.is_marked(alert) and not alert.confirmed_by_sender
        if subject is Subject.CONFIRMATION and matched.confirmed and is_ours and is_marked_anew:
            return False  # With our MF 24 it is another alert.
        return to == alert.sending_mcc and sit_for(subject, alert) == alert.received.sit

    def _can_process(self, mcc: str, alert: Alert) -> bool:
        return not self._cannot_process(mcc, alert)

    def _cannot_process(self, mcc: str, alert: Alert | None = None) -> frozenset[str]:
        """What the alert needs and the MCC lacks (3.7.5 to 3.7.8)."""
        lacks = self._lacks.get(mcc)
        if not lacks:
            return frozenset()
        alert = alert or self._alert
        beacon = alert.beacon
        first_generation = beacon.generation == 1 and beacon.valid
        needs = {
            "meosar": alert.detection.system is System.MEOSAR,
            "sgb": beacon.generation == 2,
            "rls": first_generation and beacon.is_rls,
            "elt_dt": first_generation and beacon.kind is Kind.ELT_DT,
        }
        return frozenset(need for need in lacks if needs[need])

    # One message for each next hop, however many authorities lie behind it.

    def add(self, way: Way, purpose: Literal["alert", "nocr"], obstacle: Obstacle | None) -> None:
        subject = Subject.NOCR if purpose == "nocr" else self._owed.matched.subject
        is_own = way.mcc == self._router.here
        if obstacle is None:
            obstacle = self._send(way, subject, purpose)
            if purpose == "alert":
                self._alerted.append(way)
        if obstacle:
            entry = Addressee(way.addressee, purpose, "not_sent", None, obstacle)
        elif way.to == way.addressee and is_own:
            entry = Addressee(way.addressee, purpose, "direct")
        else:
            no_link = Obstacle.UNREACHABLE if is_own else None
            entry = Addressee(way.addressee, purpose, "through", way.to, no_link)
        if entry not in self._addressed.record:
            self._addressed.record.append(entry)
        if purpose == "alert" and is_own and obstacle is not Obstacle.UNCORROBORATED:
            self._announce(way.addressee)

    def _announce(self, authority: str) -> None:
        """Its disputes, even if it wants no alert: then all the more."""
        addressed, known = self._addressed, self._addressed.site.disputes
        if new := [each for each in known if each.authority == authority and not each.is_announced]:
            addressed.kept += new
            now = (replace(each, is_announced=True) if each in new else each for each in known)
            addressed.site = replace(addressed.site, disputes=tuple(now))

    def _send(self, way: Way, subject: Subject, purpose: Purpose) -> Obstacle | None:
        to, is_own = way.to or "", way.mcc == self._router.here
        if is_own or self._cannot_process(to) or self._cannot_process(way.mcc) & NEEDED_AT_THE_END:
            obstacle = self._obstacle_to_words(way, purpose)
            if obstacle is None:
                self._in_words(way, to, purpose, reader=to if is_own else way.mcc)
            return obstacle
        if self._is_echo(to, subject):
            is_disputed = purpose == "alert" and way.addressee in self._owed.disputed
            return Obstacle.LEADS_BACK if is_disputed else Obstacle.SENDER_HAS_IT
        self._as_sit(to, subject, purpose)
        return None

    def _in_words(self, way: Way, to: str, purpose: Purpose, reader: str) -> None:
        addressed = self._addressed
        its = (
            each for each in reversed(addressed.site.disputes) if each.authority == way.addressee
        )
        dispute = next(its, None) if purpose == "alert" else None
        for place, each in enumerate(addressed.deliveries):
            if isinstance(each, InWords) and (each.reader, each.purpose) == (reader, purpose):
                addressed.deliveries[place] = replace(each, dispute=each.dispute or dispute)
                return
        addressed.deliveries.append(InWords(to, purpose, reader, dispute))

    def _as_sit(self, to: str, subject: Subject, purpose: Purpose) -> None:
        if not any((each.to, each.purpose) == (to, purpose) for each in self._addressed.sits()):
            sit = AsSit(to, self._alert, subject, purpose, self._marks(subject), self._areas(to))
            self._addressed.deliveries.append(sit)

    def _marks(self, subject: Subject) -> tuple[Position, ...] | None:
        marked, matched = self._alert.confirmed_by_sender, self._owed.matched
        passed_on = matched.dissent and matched.dissent.by_sender
        if marked and (subject is Subject.RETURN_LINK or passed_on):
            return (marked,)
        return matched.confirming if self._owed.site.confirmed else None

    def _areas(self, to: str) -> dict[Position, str] | None:
        """Whoever the sender meant must see that in MF 24, or would send the alert back."""
        return {
            position: way.mcc
            for dispute in self._addressed.site.disputes
            for way in self._router.ways((dispute.authority,))
            for position in self._alert.positions
            if way.to == to and disputes.is_near(dispute, position, self._case.rules)
        } or None

    # The other messages that an alert causes.

    def add_nocr(self) -> None:
        authority = nocr.authority_to_notify(self._owed)
        if authority is None:
            return
        for way in self._router.ways((authority,)):
            if not self._alert_stands_for_nocr(way):
                self.add(way, "nocr", None)
        # Another MCC may keep an uncorroborated one from its SPOC, so it is sent again later.
        if not (self._case.lone_burst and self._case.kind.waits_for_corroboration):
            self._addressed.site = replace(self._addressed.site, nocr_sent=True)

    def _alert_stands_for_nocr(self, way: Way) -> bool:
        """4.2.7.1. An MCC that gets the alert in words cannot pass it on."""
        here, to = self._router.here, way.to or ""
        same_hop = [each for each in self._alerted if each.to == to]
        if way.mcc == here:
            return bool(same_hop)
        if all(self._router.nodal_of(mcc) == mcc for mcc in (here, to)):
            return False
        as_words = {each.reader for each in self._addressed.deliveries if isinstance(each, InWords)}
        return any(each.mcc == way.mcc or each.mcc not in as_words for each in same_hop)

    def add_return_link(self) -> None:
        owed, router, rules = self._owed, self._router, self._case.rules
        serving = {way.mcc for way in router.ways(owed.site.confirmed_recipients)}
        on_behalf = (
            self._alert.beacon.generation == 1
            and router.nodal_of(router.here) == router.here
            and any("rls" in lacks for lacks in self._lacks.values())
        )  # 3.7.9
        responsible = router.here in serving or on_behalf
        providers, known = return_link.providers_to_notify(owed, rules, responsible=responsible)
        self._addressed.site = replace(self._addressed.site, return_link=known)
        for provider in providers:
            mcc = rules.return_link_mccs.get(provider)
            if mcc and router.mccs_of(mcc) == (router.here,):
                self._as_sit(return_link.PROVIDER + provider, Subject.RETURN_LINK, "rls")
            elif mcc:
                self._send(router.ways((mcc,))[0], Subject.RETURN_LINK, "rls")

    def add_repository(self) -> None:
        addressed, alert, subject = self._addressed, self._alert, self._owed.matched.subject
        to = repository.next_towards_repository(self._owed)
        reports = repository.reports_with(addressed.site, alert, self._case.rules) if to else None
        if to is None or reports is None or self._cannot_process(to):
            return
        addressed.site = replace(addressed.site, repository=reports)
        if not any(way.to == to for way in self._alerted) and not self._is_echo(to, subject):
            self._as_sit(to, subject, "repository")

    def finished(self) -> Addressed:
        addressed, site = self._addressed, self._addressed.site
        if addressed.record:
            alerts = addressed.alerts()  # An NOCR asks nobody to act.
            is_passed = any(it.is_sent or it.cause in _OUT_OF_OUR_HANDS for it in alerts)
            withheld = {it.authority for it in alerts if it.cause is Obstacle.UNCORROBORATED}
            withheld -= {it.authority for it in (*site.addressed, *alerts) if it.is_sent}
            addressed.site = replace(
                site,
                addressed=updated(site.addressed, addressed.record),
                passed_to_nobody=site.passed_to_nobody and not is_passed,
                # A SPOC that was not told is no previous recipient.
                recipients=tuple(each for each in site.recipients if each not in withheld),
            )
        peers.bring_up_to_date(addressed, self._owed, self._can_process)
        return addressed
