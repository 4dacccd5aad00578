"""Sends an alert that has been decided already to someone who has not had it."""

from mcc.core.alert_alarms import raise_alarms
from mcc.core.outcome import Outgoing
from mcc.core.sending import AlertSender
from mcc.core.solutions import Solution
from mcc.core.state import SITES
from mcc.core.surroundings import TurnSurroundings
from mcc.core.turn import Turn
from mcc.distribution import activation
from mcc.distribution.addressing.addresser import Addresser
from mcc.distribution.addressing.routing import Way
from mcc.distribution.distributor import Distributor
from mcc.distribution.ruling import Ruling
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

    def ruling(self, solution: Solution) -> Ruling:
        now = self._turn.now
        alert = self._around.read(as_received(solution.message, solution.fields))
        hex_id = alert.beacon.hex_id
        known = self._around.site(self._key(hex_id)) or Site(hex_id, 0, now, now)
        site = activation.site_of_sent(known, alert, self._rules)
        # It was judged when it came. Now it is this MCC's own to send, even to where it came from.
        alert = replace(alert, sending_mcc=None, confirmed_by_sender=None)
        return self._distributor.restate(site, alert, self._around)

    def send(
        self, ruling: Ruling, ways: list[Way], *, as_nocr: bool = False
    ) -> tuple[Outgoing, ...]:
        turn, introduced = self._turn, ruling.site.introduced_to
        # Whoever had the site's SIT 985 or registration before, these have not.
        ruling = replace(ruling, site=replace(ruling.site, introduced_to=()))
        plan = self._addresser.address_again(ruling, ways, as_nocr=as_nocr)
        raise_alarms(turn, plan)
        sent, site = self._sender.send(turn, ruling, plan, self._around.space)
        if site.reference:
            introduced = tuple(dict.fromkeys((*introduced, *site.introduced_to)))
            site, key = replace(site, introduced_to=introduced), self._key(site.hex_id)
            turn.state.put(
                SITES, key, activation.to_keep(self._around.site(key), site, self._rules)
            )
        return sent

    def _key(self, hex_id: str) -> str:
        return site_key(hex_id, self._rules)
