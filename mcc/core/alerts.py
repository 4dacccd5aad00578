"""An alert message: each solution is read, ruled on, and its site kept."""

from mcc.core import timers
from mcc.core.centre import Centre
from mcc.core.observing import observe
from mcc.core.outcome import Decision
from mcc.core.sending import AlertSender
from mcc.core.solutions import KEPT_SOLUTIONS, Solution, usable_solutions
from mcc.core.state import COUNTERS, SITES
from mcc.core.surroundings import TurnSurroundings
from mcc.core.turn import Turn
from mcc.distribution.alert import Alert
from mcc.distribution.authorities import Authorities
from mcc.distribution.causes import Cause
from mcc.distribution.dispatch import Dispatcher
from mcc.distribution.distributor import Distributor
from mcc.distribution.ruling import Filtered, Ruling
from mcc.distribution.site import Site, site_key
from mcc.distribution.tracking import interval_has_passed
from mcc.distribution.validation import is_old, is_reference_beacon
from mcc.distribution.words import action_name
from mcc.messages.reading import AlertReader
from mcc.values import replace
from sid_formats import Finding, Message

TRACKING_TIMER = "tracking"


class AlertHandler:
    def __init__(self, centre: Centre) -> None:
        settings, authorities = centre.settings, Authorities(centre.network, centre.areas)
        self._rules = settings.rules
        self._formats = centre.formats
        self._reader = AlertReader(centre.formats, centre.network.country_codes)
        self._distributor = Distributor(settings, authorities)
        self._dispatcher = Dispatcher(settings, authorities)
        self._sender = AlertSender(centre, authorities)

    def handle(self, turn: Turn, message: Message, findings: list[Finding]) -> list[Decision]:
        solutions, decisions = usable_solutions(message, findings)
        alerts = [(solution, self._read(turn, solution)) for solution in solutions]
        turn.alerts = {solution.index: alert for solution, alert in alerts}
        alerts.sort(key=lambda each: (each[1].detection.first, each[1].detection.last))  # 3.1.1
        for solution, alert in alerts:
            decision = self._decide(turn, solution, alert)
            if not alert.sending_mcc and is_reference_beacon(alert.beacon, self._rules):
                decision = self._sender.to_nodal_mcc(turn, solution, alert, decision)
            decisions.append(decision)
        return decisions

    def release_held(self, turn: Turn, key: str) -> list[Decision]:
        """Sends the best position that an ELT(DT) has had since its last update."""
        kept = turn.state.get(KEPT_SOLUTIONS, key)
        if kept is None:
            return [Decision("No position was held.", hex_id=key)]
        turn.state.put(KEPT_SOLUTIONS, key, None)
        solution = Solution.of(kept)
        return [replace(self._decide(turn, solution, self._read(turn, solution)), solution=None)]

    def _read(self, turn: Turn, solution: Solution) -> Alert:
        sending_mcc = turn.sending_mcc(solution.message)
        return self._reader.read(solution.message, solution.fields, turn.now, sending_mcc)

    def _decide(self, turn: Turn, solution: Solution, alert: Alert) -> Decision:
        hex_id = alert.beacon.hex_id
        key, around = site_key(hex_id, self._rules), TurnSurroundings(turn)
        ruling = self._distributor.decide(turn.state.get(SITES, key), alert, around)
        if isinstance(ruling, Filtered):
            if is_old(alert, turn.now, self._rules):
                turn.alarm(
                    "old_data", f"An alert for {hex_id} was filtered as old. Is the clock right?"
                )
            return Decision(
                ruling.reason,
                solution=solution.index,
                hex_id=hex_id,
                warnings=solution.warnings,
                observed=observe(alert, None, self._formats),
                cause=ruling.cause,
            )

        plan = self._dispatcher.plan(ruling, turn.router)
        sent, site = self._sender.send(turn, solution, ruling, plan, around.space)
        turn.state.put(SITES, key, site)
        if site.reference == around.next_reference:
            turn.state.put(COUNTERS, "sites", site.reference)
        if ruling.outside_footprint:
            turn.alarm("footprint", f"A position of {hex_id} is outside the satellite footprint.")
        judgement, status = ruling.judgement, ruling.before.status
        decision = Decision(
            judgement.reason,
            sent,
            solution.index,
            hex_id,
            site.reference,
            f"I{ruling.input}",
            f"Sw{status}",
            action_name(status, judgement.action),
            judgement.flags,
            judgement.distances_km,
            (*solution.warnings, *ruling.warnings),
            observe(alert, ruling, self._formats),
            judgement.cause,
        )
        if site.tracking and self._rules.edition == "2024":
            return self._track(turn, key, site, ruling, decision)
        return decision

    def _track(self, turn: Turn, key: str, site: Site, ruling: Ruling, made: Decision) -> Decision:
        """Keeps the held solution, and its timer, in step with the site."""
        tracking = site.tracking
        assert tracking is not None
        if tracking.held is None or site.cancelled_from:
            if turn.state.get(KEPT_SOLUTIONS, key):
                turn.state.put(KEPT_SOLUTIONS, key, None)
            timers.schedule(turn.state, TRACKING_TIMER, key, None)
            return made
        if ruling.judgement.held:
            turn.state.put(KEPT_SOLUTIONS, key, ruling.alert.received)
        heard = ruling.alert.detection.last
        due = tracking.update_due
        if not ruling.judgement.action and interval_has_passed(
            tracking, heard, turn.now, self._rules
        ):
            # The beacon's own time has got there first, as it does in a backlog.
            turn.state.put(
                SITES, key, replace(site, tracking=replace(tracking, update_due=turn.now))
            )
            (released,) = self.release_held(turn, key)
            reason = f"A better position, held since {tracking.held.time:%H:%M:%S}, is the update."
            cause = Cause.NEWS if ruling.judgement.held else Cause.HELD_ONE_SENT
            return replace(made, reason=reason, sent=(*made.sent, *released.sent), cause=cause)
        timers.schedule(turn.state, TRACKING_TIMER, key, due)
        return made
