"""An alert message: each solution is read, ruled on, and its site kept."""

from mcc.core import timers
from mcc.core.alerts import alert_alarms
from mcc.core.alerts.composing import AlertSender
from mcc.core.alerts.observing import observe
from mcc.core.alerts.solutions import KEPT_SOLUTIONS, Solution, usable_solutions
from mcc.core.alerts.state_for_rules import TurnSurroundings
from mcc.core.centre import Centre
from mcc.core.outcome import Decision, Outgoing
from mcc.core.state import COUNTERS, SITES, TEST_MESSAGES
from mcc.core.turn import Turn
from mcc.distribution import activation
from mcc.distribution.addressing.addressed import Addressed
from mcc.distribution.addressing.addresser import Addresser
from mcc.distribution.alert import Alert
from mcc.distribution.causes import Cause
from mcc.distribution.distributor import Distributor
from mcc.distribution.kinds import test_beacons
from mcc.distribution.kinds.distress_tracking import interval_has_passed
from mcc.distribution.matching.words import action_name
from mcc.distribution.owed import Filtered, Owed
from mcc.distribution.screening import identity
from mcc.distribution.site import Site, site_key
from mcc.values import replace
from sid_formats import Finding, Message

TRACKING_TIMER = "tracking"


class AlertHandler:
    def __init__(self, centre: Centre) -> None:
        self._rules = centre.settings.rules
        self._formats = centre.formats
        self._distributor = Distributor(centre.settings, centre.authorities)
        self._addresser = Addresser(centre.settings)
        self._sender = AlertSender(centre)

    def handle(self, turn: Turn, message: Message, findings: list[Finding]) -> list[Decision]:
        solutions, decisions = usable_solutions(message, findings)
        alerts = [(solution, solution.read(turn)) for solution in solutions]
        turn.alerts = {solution.index: alert for solution, alert in alerts}
        alerts.sort(key=lambda each: (each[1].detection.first, each[1].detection.last))  # 3.1.1
        for solution, alert in alerts:
            decision = self._decide(turn, alert, solution)
            if not alert.sending_mcc and test_beacons.is_reference_beacon(
                alert.beacon, self._rules
            ):
                decision = self._sender.to_nodal_mcc(turn, alert, decision)
            decisions.append(decision)
        return decisions

    def release_held(self, turn: Turn, key: str) -> list[Decision]:
        """Sends the best position that an ELT(DT) has had since its last update."""
        kept = turn.state.get(KEPT_SOLUTIONS, key)
        if kept is None:
            return [Decision("No position was held.", hex_id=key)]
        turn.state.put(KEPT_SOLUTIONS, key, None)
        return [self._decide(turn, Solution.of(kept).read(turn))]

    def _decide(self, turn: Turn, alert: Alert, solution: Solution | None = None) -> Decision:
        """With no `solution`, for one that came earlier and was held."""
        around = TurnSurroundings(turn)
        alert = identity.under_its_valid_id(alert, around, self._rules)
        hex_id, key = alert.beacon.hex_id, site_key(alert.beacon.hex_id, self._rules)
        index, warnings = (solution.index, solution.warnings) if solution else (None, ())
        owed = self._distributor.decide(alert, around)
        if isinstance(owed, Filtered):
            self._note_filtered(turn, key, alert, owed.cause)
            return Decision(
                owed.reason,
                solution=index,
                hex_id=hex_id,
                warnings=warnings,
                observed=observe(alert, None, self._formats),
                cause=owed.cause,
            )

        addressed = self._addresser.address(owed)
        alert_alarms.raise_doubts(turn, owed, addressed)
        sent, site = self._carry_out(turn, owed, addressed, around)
        matched, status = owed.matched, owed.case.site.status
        made = Decision(
            matched.reason,
            sent,
            index,
            hex_id,
            site.reference,
            f"I{owed.case.word}",
            f"Sw{status}",
            action_name(status, matched.action),
            matched.flags,
            matched.distances_km,
            (*warnings, *owed.warnings),
            observe(alert, owed, self._formats),
            matched.cause,
            tuple(addressed.record),
        )
        for burst in owed.released:
            again = self._decide(turn, around.read(burst))
            if again.sent:
                note = f"It corroborates the lone burst, which is now sent: {again.reason}"
                made = _joined(made, again, f"{made.reason} {note}")
        if site.passed_to_nobody and not owed.released:
            made = self._guard(turn, replace(owed, site=site), around, made)
        latest = around.site(key)
        holds = site.tracking and self._rules.edition == "2024"
        if holds and latest and latest.reference == site.reference:
            return self._track(turn, key, latest, owed, made)
        return made

    def _note_filtered(self, turn: Turn, key: str, alert: Alert, cause: Cause) -> None:
        if cause is Cause.OLD:
            text = f"An alert for {alert.beacon.hex_id} was filtered as old. Is the clock right?"
            turn.alarm("old_data", text)
        elif cause in test_beacons.CAUSES and alert.beacon.valid:
            known = turn.state.get(TEST_MESSAGES, key)
            if (heard := identity.test_message_with(known, alert, turn.now)) is not known:
                turn.state.put(TEST_MESSAGES, key, heard)

    def _carry_out(
        self, turn: Turn, owed: Owed, addressed: Addressed, around: TurnSurroundings
    ) -> tuple[tuple[Outgoing, ...], Site]:
        alert_alarms.raise_alarms(turn, addressed)
        sent, site = self._sender.send(turn, owed, addressed, around.space)
        key = site_key(site.hex_id, self._rules)
        turn.state.put(SITES, key, activation.to_keep(around.site(key), site, self._rules))
        if site.reference == around.next_reference:
            turn.state.put(COUNTERS, "sites", site.reference)
        return sent, site

    def _guard(self, turn: Turn, owed: Owed, around: TurnSurroundings, made: Decision) -> Decision:
        """The last one: whatever the rules did, no corroborated distress stays with nobody."""
        case, site = owed.case, owed.site
        is_in_doubt = case.lone_burst and not case.kind.lone_burst_is_believed
        if not case.kind.in_distress or is_in_doubt or site.cancelled_from:
            return made
        if not owed.matched.action:
            owed = self._distributor.restate(site, case.alert, around)
        addressed = self._addresser.address_last_resort(owed)
        alert_alarms.raise_nobody_told(turn, addressed, "; ".join(map(str, site.addressed)))
        sent, _ = self._carry_out(turn, owed, addressed, around)
        copy = Decision("", sent, addressed=tuple(addressed.record))
        return _joined(made, copy, f"{made.reason} It had been passed to nobody (A.001 2.2).")

    def _track(self, turn: Turn, key: str, site: Site, owed: Owed, made: Decision) -> Decision:
        """Keeps the held solution, and its timer, in step with the site."""
        tracking = site.tracking
        assert tracking is not None
        if tracking.held is None or site.cancelled_from:
            if turn.state.get(KEPT_SOLUTIONS, key):
                turn.state.put(KEPT_SOLUTIONS, key, None)
            timers.schedule(turn.state, TRACKING_TIMER, key, None)
            return made
        if owed.matched.held:
            turn.state.put(KEPT_SOLUTIONS, key, owed.alert.received)
        heard = owed.alert.detection.last
        due = tracking.update_due
        if not owed.matched.action and interval_has_passed(tracking, heard, turn.now, self._rules):
            # The beacon's own time has got there first, as it does in a backlog.
            turn.state.put(
                SITES, key, replace(site, tracking=replace(tracking, update_due=turn.now))
            )
            (released,) = self.release_held(turn, key)
            reason = f"A better position, held since {tracking.held.time:%H:%M:%S}, is the update."
            cause = Cause.NEWS if owed.matched.held else Cause.HELD_ONE_SENT
            return replace(_joined(made, released, reason), cause=cause)
        timers.schedule(turn.state, TRACKING_TIMER, key, due)
        return made


def _joined(made: Decision, more: Decision, reason: str) -> Decision:
    """A solution has one decision, which holds all that it set off."""
    addressed = tuple(dict.fromkeys((*made.addressed, *more.addressed)))
    return replace(made, reason=reason, sent=(*made.sent, *more.sent), addressed=addressed)
