"""After routing has changed: waiting messages and open sites go to their new destinations."""

from datetime import timedelta

from mcc.core.alerts.sending_again import Restater
from mcc.core.alerts.solutions import Solution
from mcc.core.outcome import Decision, Outgoing, Purpose
from mcc.core.state import SITES, SITES_SINCE, WAITING, Sent
from mcc.core.turn import Turn
from mcc.distribution.addressing.next_hops import Router, Way
from mcc.distribution.addressing.repository import REPOSITORY
from mcc.distribution.addressing.return_link import PROVIDER
from mcc.distribution.site import Site
from mcc.messages.sit_numbers import SUBJECTS
from sid_formats import Message, Verbatim


class Handover:
    def __init__(self, turn: Turn, old: Router) -> None:
        self._turn = turn
        self._old = old
        self._restater = Restater(turn)
        self._told: set[tuple[str, str, str | None]] = set()
        """Each solution's beacon message and time, and a hop that now has it."""

    def run(self) -> list[Decision]:
        out = self._turn.router.duties.out_of_service - {self._turn.centre.name}
        return [*(each for mcc in sorted(out) for each in self._redirect(mcc)), *self._open_sites()]

    def _redirect(self, mcc: str) -> list[Decision]:
        turn, decisions = self._turn, []
        waiting = turn.state.get(WAITING, mcc)
        for number in map(int, waiting.keys if waiting else ()):
            sent = turn.sent_earlier(mcc, number)
            # QMS data never goes to a backup nodal MCC (3.7.1).
            if sent and sent.purpose != Purpose.QMS and (copies := self._reroute(mcc, sent)):
                turn.withdrawn.append((mcc, number))
                decisions.append(Decision(f"Message {number:05} for {mcc} is redirected.", copies))
        return decisions

    def _reroute(self, mcc: str, sent: Sent) -> tuple[Outgoing, ...]:
        """Nothing, for a message that is to go on waiting."""
        turn, purpose = self._turn, Purpose(sent.purpose)
        message, here = turn.centre.formats.parse(sent.text), turn.centre.name
        if purpose is Purpose.SYSTEM and self._old.nodal_of(here) != mcc:
            return ()  # The backup has its own copy, and this one is wanted on the MCC's return.
        if message.text is not None:
            addressee = turn.centre.network.mcc_with_id(message.header["destination"])
            if addressee is None or turn.next_hop(addressee.name) == here:
                return self._words_for_us(message, purpose)
            extra = {
                key: message.header[key] for key in ("rest", "hex_id") if key in message.header
            }
            text = Verbatim(message.text)
            return (turn.send_towards(addressee.name, message.sit, purpose, text, extra),)
        if message.sit in SUBJECTS and purpose in (Purpose.ALERT, Purpose.NOCR):
            return self._restate_waiting(Solution(message, 0), as_nocr=purpose is Purpose.NOCR)
        to = turn.next_hop(mcc)
        if to == here and not (to := self._own_service(Solution(message, 0), purpose)):
            return ()
        header = Solution(message, 0).spacecraft
        return (turn.send(to, message.sit, purpose, header=header, solutions=message.solutions),)

    def _words_for_us(self, message: Message, purpose: Purpose) -> tuple[Outgoing, ...]:
        """An alert among them comes with its open site. The text waits for its MCC's return."""
        if purpose is not Purpose.SYSTEM:
            text = " ".join((message.text or "").split())[:300]
            self._turn.alarm(
                "narrative", f"A SIT {message.sit} waits for an MCC that this one backs up: {text}"
            )
        return ()

    def _own_service(self, solution: Solution, purpose: Purpose) -> str:
        if purpose is Purpose.RLS:
            known = self._restater.owed(solution).site.return_link
            return PROVIDER + known.notified[0] if known and known.notified else ""
        return REPOSITORY if purpose is Purpose.REPOSITORY else ""

    def _restate_waiting(self, solution: Solution, *, as_nocr: bool) -> tuple[Outgoing, ...]:
        owed = self._restater.owed(solution)
        if as_nocr:
            authority = self._turn.centre.authorities.of_registration(owed.alert.beacon)
            return self._restater.send(owed, self._turn.router.ways([authority]), as_nocr=True)
        # It may be for an earlier position's authority as well as for the confirmed one's.
        ways = self._new_ways(owed.site.recipients)
        self._told |= {(*_identity(solution), way.to) for way in ways}
        return self._restater.send(owed, ways)

    def _open_sites(self) -> list[Decision]:
        turn = self._turn
        since = turn.now - timedelta(hours=turn.centre.settings.rules.reset_hours)
        listing = turn.state.get(SITES_SINCE, since.isoformat())
        decisions = []
        for key in listing.keys if listing else ():
            site = turn.state.get(SITES, key)
            if (
                site
                and site.last_detected >= since
                and not site.cancelled_from
                and (sent := self._bring(site))
            ):
                reason = "An open site is brought to its new destination."
                decisions.append(Decision(reason, sent, hex_id=site.hex_id, site=site.reference))
        return decisions

    def _bring(self, site: Site) -> tuple[Outgoing, ...]:
        new = self._new_ways(site.current_recipients)
        sent: list[Outgoing] = []
        for solution in map(Solution.of, site.latest if new else ()):
            key = _identity(solution)
            ways = [way for way in new if not way.to or (*key, way.to) not in self._told]
            sent += self._restater.send(self._restater.owed(solution), ways)
        return tuple(sent)

    def _new_ways(self, addressees: tuple[str, ...]) -> list[Way]:
        """To those of the addressees whose alerts now take another way."""
        router = self._turn.router
        return router.ways(
            each for each in addressees if _hops(router, each) - _hops(self._old, each)
        )


def _hops(router: Router, addressee: str) -> set[str | None]:
    return {way.to for way in router.ways((addressee,))}


def _identity(solution: Solution) -> tuple[str, str]:
    return solution.fields["beacon_message"], solution.fields["time"]
