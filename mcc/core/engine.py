"""Parses a message and hands it to the part that deals with its kind."""

from collections.abc import Callable
from datetime import datetime

from mcc.core import register, system, timers
from mcc.core.accounting import gaps, retransmission
from mcc.core.alerts import salvage
from mcc.core.alerts.handling import TRACKING_TIMER, AlertHandler
from mcc.core.alerts.interferers import InterfererHandler
from mcc.core.centre import Centre
from mcc.core.commands import spoc_tests
from mcc.core.commands.base import CommandError
from mcc.core.commands.by_hand import EnterMessage
from mcc.core.commands.registry import read_command
from mcc.core.outcome import Alarm, Decision, Outcome
from mcc.core.state import State
from mcc.core.turn import Turn
from mcc.distribution.causes import Cause
from mcc.messages.sit_numbers import INTERFERER_SITS, SUBJECTS
from mcc.settings import Settings
from sid_formats import FormatError, decode_text, split_messages


class Core:
    """One MCC. The same settings, text, time and state always give the same outcome."""

    def __init__(self, settings: Settings, *, sees_all_traffic: bool = False) -> None:
        """Message numbers are accounted for only where no message is left out on purpose."""
        self._accounts = sees_all_traffic and settings.accounting.enabled
        self.centre = Centre(settings)
        self.name = self.centre.name
        self.map_is_stand_in = self.centre.areas.is_stand_in
        self._countries = self.centre.network.country_codes
        self._alerts = AlertHandler(self.centre)
        self._timers: dict[str, Callable[[Turn, str], list[Decision]]] = {
            TRACKING_TIMER: self._alerts.release_held,
            gaps.GAP_TIMER: gaps.ask_for_missing,
            spoc_tests.TIMER: spoc_tests.note_silence,
        }
        self._interferers = InterfererHandler(self.centre)

    @staticmethod
    def split(data: bytes) -> list[str]:
        """The messages in a file or a payload. There is always at least one."""
        return split_messages(decode_text(data))

    def process(self, text: str, now: datetime, state: State) -> Outcome:
        return self._process(text, now, state, numbered=self._accounts)

    def _process(self, text: str, now: datetime, state: State, *, numbered: bool) -> Outcome:
        try:
            message = self.centre.formats.parse(text)
        except FormatError as error:
            return self._corrupt(text, error)

        turn = Turn(self.centre, now, state)
        findings = self.centre.formats.check(message)
        sender = message.header["sender"]
        refusal = " ".join(str(finding) for finding in findings if finding.suppress) or None
        suppressed = salvage.out_of_range(message, findings, self._countries) if refusal else {}
        if refusal:
            opening = f"SIT {message.sit} from {sender}: {refusal}"
            turn.alarm("refused", salvage.in_words(opening, suppressed.values()))
        if message.sit in SUBJECTS:
            decisions = self._alerts.handle(turn, message, findings)
        elif message.sit in INTERFERER_SITS:
            decisions = self._interferers.handle(turn, message, findings)
        elif message.sit in register.SITS:
            decisions = register.handle(turn, message, findings)
        else:
            decisions = system.handle(turn, message, findings)
        decisions = decisions or [Decision("Kept for the operator: it holds no alert.")]
        if suppressed:
            decisions = [
                its.named_in(each) if (its := suppressed.get(each.solution)) else each
                for each in decisions
            ]
        if not message.solutions and salvage.has_the_form_of_an_alert(text):
            remnants = salvage.in_text(text, self._countries, is_alert=True)
            opening = f"SIT {message.sit} from {sender} may be an alert with a wrong SIT number."
            turn.alarm("unhandled", salvage.in_words(opening, remnants))
            decisions[:1] = salvage.one_for_each(decisions[0], remnants)
        if numbered:
            decisions[0] = gaps.account_for(turn, message, decisions[0])
            decisions += retransmission.answer_request(turn, message)
        return Outcome(
            tuple(decisions),
            turn.state.changes,
            message.sit,
            sender,
            int(message.header["number"]),
            refusal,
            tuple(turn.alarms),
            transmit_time=message.header["transmit_time"],
            alerts=turn.alerts,
        )

    def _corrupt(self, text: str, error: FormatError) -> Outcome:
        remnants = salvage.in_text(text, self._countries, is_alert=error.sit in SUBJECTS)
        reason = f"Suppressed as corrupt by A.001 Table 4-3: {error}"
        opening = f"A corrupt message from {error.sender or 'nobody known'}: {error}"
        return Outcome(
            tuple(salvage.one_for_each(Decision(reason, cause=Cause.CORRUPT), remnants)),
            {},
            error.sit,
            error.sender,
            refusal=str(error),
            alarms=(Alarm("refused", salvage.in_words(opening, remnants)),),
        )

    def command(self, text: str, now: datetime, state: State) -> Outcome:
        """Carries out an operator's command, given as JSON."""
        turn = Turn(self.centre, now, state)
        try:
            command = read_command(text)
            if isinstance(command, EnterMessage):
                # A typed message has no place in its sender's numbers.
                return self._process(command.one_message(), now, state, numbered=False)
            decisions = command.apply(turn)
        except CommandError as error:
            return Outcome((Decision(f"The command was refused: {error}"),), {}, refusal=str(error))
        alarms, withdrawn = tuple(turn.alarms), tuple(turn.withdrawn)
        return Outcome(tuple(decisions), turn.state.changes, alarms=alarms, withdrawn=withdrawn)

    @staticmethod
    def next_due(state: State) -> datetime | None:
        """When `tick` next has work."""
        timer = timers.first(state)
        return timer.due if timer else None

    def tick(self, now: datetime, state: State) -> Outcome:
        """Runs the earliest timer, if it is due."""
        turn = Turn(self.centre, now, state)
        timer = timers.first(state)
        if timer is None or timer.due > now:
            return Outcome((Decision("No timer was due."),), {})
        timers.schedule(turn.state, timer.kind, timer.key, None)
        decisions = self._timers[timer.kind](turn, timer.key)
        return Outcome(tuple(decisions), turn.state.changes, alarms=tuple(turn.alarms))
