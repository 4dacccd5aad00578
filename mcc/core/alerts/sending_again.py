"""Sends an alert that has been decided already to someone who has not had it."""

from mcc.core.alerts.alert_alarms import raise_alarms
from mcc.core.alerts.composing import AlertSender
from mcc.core.alerts.solutions import Solution
from mcc.core.alerts.state_for_rules import TurnSurroundings
from mcc.core.outcome import Outgoing
from mcc.core.state import SITES
from mcc.core.turn import Turn
from mcc.distribution import activation
from mcc.distribution.addressing.addresser import Addresser
from mcc.distribution.addressing.next_hops import Way
from mcc.distribution.distributor import Distributor
from mcc.distribution.owed import Owed
from mcc.distribution.site import Site, site_key
from mcc.messages.reading import as_received
from mcc.values import replace


class Restater:
    def __init__(self, turn: Turn) -> None:
        centre = turn.centre
        self._turn = turn
        self._rules = centre.settings.rules
        self._around = TurnSurroundings(turn)
        self._distributor = Distributor(centre.settings, centre.authorities)
        self._addresser = Addresser(centre.settings)
        self._sender = AlertSender(centre)

    def owed(self, solution: Solution) -> Owed:
        now = self._turn.now
        alert = self._around.read(as_received(solution.message, solution.fields))
        hex_id = alert.beacon.hex_id
        known = self._around.site(self._key(hex_id)) or Site(hex_id, 0, now, now)
        site = activation.site_of_sent(known, alert, self._rules)
        # It was judged when it came. Now it is this MCC's own to send, even to where it came from.
        alert = replace(alert, sending_mcc=None, confirmed_by_sender=None)
        return self._distributor.restate(site, alert, self._around)

    def send(self, owed: Owed, ways: list[Way], *, as_nocr: bool = False) -> tuple[Outgoing, ...]:
        turn, introduced = self._turn, owed.site.introduced_to
        # Whoever had the site's SIT 985 or registration before, these have not.
        owed = replace(owed, site=replace(owed.site, introduced_to=()))
        addressed = self._addresser.address_again(owed, ways, as_nocr=as_nocr)
        raise_alarms(turn, addressed)
        sent, site = self._sender.send(turn, owed, addressed, self._around.space)
        if site.reference:
            introduced = tuple(dict.fromkeys((*introduced, *site.introduced_to)))
            site, key = replace(site, introduced_to=introduced), self._key(site.hex_id)
            turn.state.put(
                SITES, key, activation.to_keep(self._around.site(key), site, self._rules)
            )
        return sent

    def _key(self, hex_id: str) -> str:
        return site_key(hex_id, self._rules)
