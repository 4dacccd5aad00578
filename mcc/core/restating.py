"""Sends an alert that has been decided already to someone who has not had it."""

from mcc.core.outcome import Outgoing
from mcc.core.sending import AlertSender
from mcc.core.solutions import Solution
from mcc.core.state import SITES
from mcc.core.surroundings import TurnSurroundings
from mcc.core.turn import Turn
from mcc.distribution.alert import Subject
from mcc.distribution.authorities import Authorities
from mcc.distribution.dispatch import Dispatcher
from mcc.distribution.distributor import Distributor
from mcc.distribution.routing import Hops
from mcc.distribution.ruling import Ruling
from mcc.distribution.site import Site, site_key
from mcc.messages.reading import AlertReader
from mcc.values import replace


class Restater:
    def __init__(self, turn: Turn) -> None:
        centre = turn.centre
        self._turn = turn
        self._around = TurnSurroundings(turn)
        self.authorities = Authorities(centre.network, centre.areas)
        self._reader = AlertReader(centre.formats, centre.network.country_codes)
        self._distributor = Distributor(centre.settings, self.authorities)
        self._dispatcher = Dispatcher(centre.settings, self.authorities)
        self._sender = AlertSender(centre, self.authorities)

    def ruling(self, solution: Solution) -> Ruling:
        turn = self._turn
        alert = self._reader.read(solution.message, solution.fields, turn.now, None)
        hex_id = alert.beacon.hex_id
        site = turn.state.get(SITES, site_key(hex_id, turn.centre.settings.rules))
        site = site or Site(hex_id, 0, turn.now, turn.now)
        return self._distributor.restate(site, alert, self._around)

    def send(
        self, solution: Solution, ruling: Ruling, hops: Hops, *, as_nocr: bool = False
    ) -> tuple[Outgoing, ...]:
        turn = self._turn
        # Whoever had the site's SIT 985 or registration before, these hops have not.
        ruling = replace(ruling, site=replace(ruling.site, introduced_to=()), authorities=())
        if as_nocr:
            plan = self._dispatcher.plan_for(ruling, hops, Subject.NOCR, "nocr")
        else:
            plan = self._dispatcher.plan_for(ruling, hops, ruling.judgement.subject, "alert")
        return self._sender.send(turn, solution, ruling, plan, self._around.space)[0]
