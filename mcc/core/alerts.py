"""An alert message: each solution is read, ruled on, and its site kept."""

from dataclasses import replace
from datetime import datetime

from mcc.beacon import Beacon, Kind
from mcc.core import register, timers
from mcc.core.centre import Centre
from mcc.core.outcome import Decision, Outgoing
from mcc.core.sending import AlertSender
from mcc.core.solutions import KEPT_SOLUTIONS, Kept, Solution, usable_solutions
from mcc.core.state import ALL, COUNTERS, INSTRUCTIONS, SITES
from mcc.core.system import SpaceView
from mcc.core.turn import Turn
from mcc.distribution.alert import Alert, Subject
from mcc.distribution.authorities import Authorities
from mcc.distribution.dispatch import Dispatcher
from mcc.distribution.distributor import Distributor
from mcc.distribution.instructions import Instructions
from mcc.distribution.judgement import News
from mcc.distribution.ruling import Filtered, Ruling
from mcc.distribution.site import Site, site_key
from mcc.distribution.tracking import interval_has_passed
from mcc.distribution.validation import is_old, is_reference_beacon
from mcc.distribution.words import action_name
from mcc.messages.reading import AlertReader
from sid_formats import Finding, Message

TRACKING_TIMER = "tracking"
_NEWS_OF = {Subject.CONFLICT: News.CONFLICT, Subject.CONFIRMATION: News.CONFIRMATION}
_NO_INSTRUCTIONS = Instructions()


class _Surroundings:
    def __init__(self, turn: Turn) -> None:
        self._state = turn.state
        self.now: datetime = turn.now
        self.space = SpaceView(turn.centre.settings, turn.state)
        self.instructions = turn.state.get(INSTRUCTIONS, ALL) or _NO_INSTRUCTIONS
        self.next_reference = (turn.state.get(COUNTERS, "sites") or 0) + 1

    def is_registered(self, beacon: Beacon) -> bool:
        return bool(register.registration_lines(self._state, beacon))


class AlertHandler:
    def __init__(self, centre: Centre) -> None:
        settings, authorities = centre.settings, Authorities(centre.network, centre.areas)
        self._rules = settings.rules
        self._reader = AlertReader(centre.formats, centre.network.country_codes)
        self._distributor = Distributor(settings, authorities)
        self._dispatcher = Dispatcher(settings, authorities)
        self._sender = AlertSender(centre, authorities)

    def handle(self, turn: Turn, message: Message, findings: list[Finding]) -> list[Decision]:
        solutions, decisions = usable_solutions(message, findings)
        alerts = [(solution, self._read(turn, solution)) for solution in solutions]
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
        solution = kept.solution()
        return [replace(self._decide(turn, solution, self._read(turn, solution)), solution=None)]

    def in_words(self, turn: Turn, message: Message, to: str) -> Outgoing | None:
        """An alert SIT of this MCC's own, as SIT 185. None if no rescue centre may have it."""
        solution, around = Solution(message, 0), _Surroundings(turn)
        alert = self._reader.read(message, solution.fields, turn.now, turn.centre.name)
        blank = None
        if site := turn.state.get(SITES, site_key(alert.beacon.hex_id, self._rules)):
            blank = Site(
                site.hex_id, site.reference, site.opened, turn.now, None, site.valid_message
            )
        ruling = self._distributor.decide(blank, alert, around)
        if isinstance(ruling, Filtered) or ruling.kind is Kind.SHIP_SECURITY:
            return None
        if ruling.on_request_only or ruling.mccs_only:
            return None
        news = _NEWS_OF.get(alert.subject, ruling.judgement.news)
        if site and site.cancelled_from and alert.beacon.is_cancellation:
            news = News.CANCELLATION
        ruling = replace(ruling, judgement=replace(ruling.judgement, news=news))
        return self._sender.in_words_to(turn, solution, ruling, to, around.space)

    def _read(self, turn: Turn, solution: Solution) -> Alert:
        sending_mcc = turn.sending_mcc(solution.message)
        return self._reader.read(solution.message, solution.fields, turn.now, sending_mcc)

    def _decide(self, turn: Turn, solution: Solution, alert: Alert) -> Decision:
        hex_id = alert.beacon.hex_id
        key, around = site_key(hex_id, self._rules), _Surroundings(turn)
        ruling = self._distributor.decide(turn.state.get(SITES, key), alert, around)
        if isinstance(ruling, Filtered):
            if is_old(alert, turn.now, self._rules):
                turn.alarm(
                    "old_data", f"An alert for {hex_id} was filtered as old. Is the clock right?"
                )
            return Decision(ruling.reason, (), solution.index, hex_id, warnings=solution.warnings)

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
        )
        if site.tracking and self._rules.edition == "2024":
            return self._track(turn, key, site, solution, ruling, decision)
        return decision

    def _track(
        self, turn: Turn, key: str, site: Site, solution: Solution, ruling: Ruling, made: Decision
    ) -> Decision:
        """Keeps the held solution, and its timer, in step with the site."""
        tracking = site.tracking
        assert tracking is not None
        if tracking.held is None or site.cancelled_from:
            if turn.state.get(KEPT_SOLUTIONS, key):
                turn.state.put(KEPT_SOLUTIONS, key, None)
            timers.schedule(turn.state, TRACKING_TIMER, key, None)
            return made
        if ruling.judgement.held:
            turn.state.put(KEPT_SOLUTIONS, key, Kept.of(solution))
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
            return replace(made, reason=reason, sent=(*made.sent, *released.sent))
        timers.schedule(turn.state, TRACKING_TIMER, key, due)
        return made
