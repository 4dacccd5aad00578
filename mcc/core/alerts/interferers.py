"""SITs 121 and 141: an interferer goes to its area's MCC once it is confirmed (A.001 4.2.9)."""

from mcc.core.alerts.solutions import KEPT_SOLUTIONS, Solution, usable_solutions
from mcc.core.centre import Centre
from mcc.core.outcome import Decision, Outgoing, Purpose
from mcc.core.state import Shelf
from mcc.core.system import SpaceView
from mcc.core.turn import Turn
from mcc.distribution.alert import Computed, Doppler
from mcc.distribution.geometry import Position
from mcc.distribution.matching.compare import nearest, seconds_between
from mcc.distribution.matching.interference import Interferers, match_interferer
from mcc.messages.forwarding import Forwarder
from mcc.messages.reading import as_received
from sid_formats import Finding, Message

INTERFERERS = Shelf("interferers", Interferers)
"""By SIT number, for LEOSAR and MEOSAR data are kept apart."""


class InterfererHandler:
    def __init__(self, centre: Centre) -> None:
        self._rules = centre.settings.rules
        self._reader = centre.reader
        self._authorities = centre.authorities
        self._forwarder = Forwarder(centre.network, centre.areas)

    def handle(self, turn: Turn, message: Message, findings: list[Finding]) -> list[Decision]:
        solutions, decisions = usable_solutions(message, findings)
        return decisions + [self._decide(turn, solution) for solution in solutions]

    def _positions(self, turn: Turn, solution: Solution) -> Computed:
        computed = self._reader.positions(solution.message, solution.fields, turn.now)
        assert computed is not None
        return computed

    def _decide(self, turn: Turn, solution: Solution) -> Decision:
        new, key = self._positions(turn, solution), str(solution.message.sit)
        heard = new.tca if isinstance(new, Doppler) else new.last
        if seconds_between(heard, turn.now) > self._rules.max_age_hours * 3600:
            return Decision("Filtered: old interferer data (A.001 3.2.10).", (), solution.index)

        known = turn.state.get(INTERFERERS, key) or Interferers()
        space = SpaceView(turn.centre.settings, turn.state)
        found = match_interferer(known, new, min(heard, turn.now), space.passes, self._rules)
        turn.state.put(INTERFERERS, key, found.interferers)
        first = turn.state.get(KEPT_SOLUTIONS, f"{key}-{found.site.number}")
        for gone in _unconfirmed(known) - _unconfirmed(found.interferers):
            turn.state.put(KEPT_SOLUTIONS, f"{key}-{gone}", None)
        if found.is_new:
            turn.state.put(
                KEPT_SOLUTIONS,
                f"{key}-{found.site.number}",
                as_received(solution.message, solution.fields),
            )

        sent: list[Outgoing] = []
        if found.newly_confirmed and found.site.confirmed:
            # Both solutions go, so that the next MCC can confirm it too.
            both = [Solution.of(first), solution] if first else [solution]
            sent = self._send(turn, both, found.site.confirmed)
        return Decision(found.reason, tuple(sent), solution.index, warnings=solution.warnings)

    def _send(self, turn: Turn, solutions: list[Solution], at: Position) -> list[Outgoing]:
        ways = turn.router.ways(self._authorities.at((at,)))
        mccs = dict.fromkeys(way.to for way in ways if way.mcc != turn.centre.name)
        if any(way.mcc == turn.centre.name for way in ways):
            place = f"{at.latitude:.3f}, {at.longitude:.3f}"
            turn.alarm("interferer", f"A 406 MHz interferer is confirmed at {place}.")
        sent = []
        for solution in solutions:
            computed, sit = self._positions(turn, solution), solution.message.sit
            side = nearest(computed.positions, at, self._rules.interferer_match_km).one
            fields = self._forwarder.solution(solution.fields, computed, (side,))
            sent += [
                turn.send(to, sit, Purpose.ALERT, header=solution.spacecraft, solutions=(fields,))
                for to in mccs
                if to and to != turn.sending_mcc(solution.message)
            ]
        return sent


def _unconfirmed(interferers: Interferers) -> set[int]:
    return {site.number for site in interferers.sites if not site.confirmed}
