"""What the neighbouring MCCs know of a site, and what each must be sent besides the alert.

Every MCC decides for itself from what it has. One that sees only a lone burst withholds it, and
one that sees no confirmation leaves its SPOCs with a wrong position.
"""

from collections.abc import Callable, Iterable

from mcc.distribution.addressing.addressed import Addressed, AsSit, Purpose
from mcc.distribution.alert import Alert, Subject
from mcc.distribution.geometry import Position, distance_km
from mcc.distribution.matching import compare
from mcc.distribution.owed import Owed
from mcc.distribution.screening import lone_bursts
from mcc.distribution.site import Peer
from mcc.values import replace

POSITIONS_KEPT = 8

CanProcess = Callable[[str, Alert], bool]


def bring_up_to_date(addressed: Addressed, owed: Owed, can_process: CanProcess) -> None:
    if owed.case.kind.in_distress and owed.case.kind.waits_for_corroboration:
        _Neighbours(addressed, owed, can_process).run()


class _Neighbours:
    def __init__(self, addressed: Addressed, owed: Owed, can_process: CanProcess) -> None:
        self._addressed, self._owed, self._case = addressed, owed, owed.case
        self._can_process = can_process
        self._peers = {each.mcc: each for each in addressed.site.peers}

    def run(self) -> None:
        addressed, case, safeguards = self._addressed, self._case, self._case.rules.safeguards
        if sender := case.alert.sending_mcc:
            self._note_received(sender)
        mccs = case.around.router.network.mccs
        sent = [each for each in addressed.sits() if each.to in mccs]
        for each in sent:
            self._note_sent(each)
        if safeguards.send_second_detection:
            for to in (each.to for each in sent if each.purpose == "alert"):
                self._support(to)
        for mcc in list(self._peers):
            # One that is out of service is seen to when it is back.
            if case.around.router.mccs_of(mcc) == (mcc,):
                self._make_good(mcc)
        peers = tuple(self._peers.values())
        if peers != addressed.site.peers:
            addressed.site = replace(addressed.site, peers=peers)

    def _make_good(self, mcc: str) -> None:
        site, peer, safeguards = self._addressed.site, self._peers[mcc], self._case.rules.safeguards
        is_due = safeguards.answer_with_confirmation and site.confirmed and not peer.has_confirmed
        if is_due and (peer.has_conflict or not all(map(self._is_right, peer.gave))):
            self._answer(mcc)
        peer = self._peers[mcc]
        if safeguards.send_second_detection and peer.only_burst and not site.uncorroborated:
            self._corroborate(peer)

    def _having(self, mcc: str, alert: Alert) -> Peer:
        rules = self._case.rules
        peer = self._peers.get(mcc) or Peer(mcc, lone_bursts.burst_of(alert, rules))
        if peer.only_burst and lone_bursts.corroborates(alert, peer.only_burst, rules):
            peer = replace(peer, only_burst=None)
        if alert.computed and not (peer.only_burst or self._case.site.confirmed):
            computed = dict.fromkeys((*peer.computed, *alert.computed.positions))
            peer = replace(peer, computed=tuple(computed)[-POSITIONS_KEPT:])
        return peer

    def _note_received(self, sender: str) -> None:
        case, alert = self._case, self._case.alert
        peer = self._having(sender, alert)
        if alert.subject in (Subject.CONFIRMATION, Subject.RETURN_LINK) or case.word == 7:
            peer = replace(peer, has_confirmed=not peer.only_burst)
        elif case.kind.goes_by_position and not peer.has_confirmed:
            peer = replace(
                peer,
                gave=tuple(dict.fromkeys((*peer.gave, *alert.positions)))[-POSITIONS_KEPT:],
                has_conflict=peer.has_conflict or alert.subject is Subject.CONFLICT,
            )
        self._peers[sender] = peer

    def _note_sent(self, sit: AsSit) -> None:
        peer = self._having(sit.to, sit.alert)
        computed = sit.alert.computed.positions if sit.alert.computed else ()
        is_marked = sit.subject is Subject.CONFIRMATION and {*computed} & {*(sit.confirming or ())}
        if is_marked and self._can_be_marked(sit.alert):
            peer = replace(peer, has_confirmed=True)
        self._peers[sit.to] = peer

    def _send(self, to: str, alert: Alert, subject: Subject, purpose: Purpose = "alert") -> None:
        reference, rules = self._addressed.site.confirmed, self._case.rules
        marks = compare.near_reference(alert, reference, rules) if reference else None
        sit = AsSit(to, alert, subject, purpose, marks)
        self._addressed.deliveries.append(sit)
        self._note_sent(sit)

    def _support(self, to: str) -> None:
        """For a result that rests on two solutions, where the SIT cannot say so."""
        matched, alert, site = self._owed.matched, self._case.alert, self._addressed.site
        earlier, reference = matched.agrees_with, matched.confirmed
        if earlier and not self._can_process(to, earlier):
            earlier = None
        if reference is None:
            if earlier and to != earlier.sending_mcc:
                self._send(to, earlier, Subject.CONFLICT)
        elif self._can_confirm(self._peers[to]):
            self._peers[to] = replace(self._peers[to], has_confirmed=True)
        elif earlier and self._can_be_marked(earlier) and (alert.computed or matched.dissent):
            self._send(to, earlier, Subject.CONFIRMATION)
        elif not self._case.site.confirmed and not all(map(self._is_right, site.positions)):
            # With no MF 24 to mark. The System test allows no second alert SIT here.
            ways = self._case.ways(self._owed.authorities)
            self._tell_in_words(way.mcc for way in ways if way.to == to)

    def _is_right(self, position: Position) -> bool:
        reference, limit_km = self._addressed.site.confirmed, self._case.rules.doa_encoded_match_km
        return reference is not None and distance_km(position, reference) <= limit_km

    def _can_confirm(self, peer: Peer) -> bool:
        alert, matched = self._case.alert, self._owed.matched
        if matched.reestablishes:
            return matched.is_marked(alert)
        # An alert's own Doppler or DOA position might confirm another place first.
        is_plain = alert.beacon.valid and not alert.computed
        can_match = is_plain and any(map(self._is_right, peer.computed))
        return can_match or peer.has_confirmed

    def _can_be_marked(self, alert: Alert) -> bool:
        """In MF 24, for this site: a peer may open another for an invalid message."""
        is_matched = alert.beacon.valid or not self._addressed.site.valid_message
        return alert.computed is not None and is_matched

    def _tell_in_words(self, mccs: Iterable[str]) -> None:
        self._addressed.confirmed_in_words = list(
            dict.fromkeys((*self._addressed.confirmed_in_words, *mccs))
        )

    def _answer(self, mcc: str) -> None:
        """With a solution whose MF 24 marks the confirmed position, which the MCC passes on."""
        case, site = self._case, self._addressed.site
        assert site.confirmed is not None
        for alert in (case.alert, *case.recall(site.latest)):
            if not (alert.computed and self._can_be_marked(alert)):
                continue
            agrees = compare.to_confirmed(alert.computed, site.confirmed, case.rules).matches
            if agrees and self._can_process(mcc, alert):
                self._send(mcc, alert, Subject.CONFIRMATION)
                return
        ways = case.around.router.ways(case.authorities.at(case.alert.positions))
        self._tell_in_words((mcc, *(way.mcc for way in ways if way.to == mcc)))
        self._peers[mcc] = replace(self._peers[mcc], has_confirmed=True)

    def _corroborate(self, peer: Peer) -> None:
        """Only if it is on the way to an authority: the others lose nothing by withholding."""
        case, site = self._case, self._addressed.site
        purposes = {
            each.purpose
            for each in site.addressed
            if (each.purpose == "nocr" or each.authority in site.recipients)
            and any(way.to == peer.mcc for way in case.around.router.ways((each.authority,)))
        }
        for alert in case.recall(each.solution for each in site.witnesses) if purposes else ():
            assert peer.only_burst is not None
            is_another = lone_bursts.corroborates(alert, peer.only_burst, case.rules)
            if is_another and self._can_process(peer.mcc, alert):
                if "alert" not in purposes and alert.positions and alert.beacon.valid:
                    self._send(peer.mcc, alert, Subject.NOCR, "nocr")
                else:
                    self._send(peer.mcc, alert, Subject.INCIDENT)
                return
