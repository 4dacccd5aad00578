"""The monthly communication test with each SPOC (A.003 3.1.4.3 b)."""

from datetime import datetime, timedelta
from typing import Literal

from mcc.core import timers
from mcc.core.commands.base import Command, CommandError
from mcc.core.commands.beacon_instructions import Name, Time
from mcc.core.outcome import Decision, Purpose
from mcc.core.state import Shelf
from mcc.core.turn import Turn
from mcc.distribution.addressing.authorities import SPOC
from mcc.messages.sit185 import notation
from mcc.messages.sit_numbers import NARRATIVE_SIT
from mcc.values import replace, value

TIMER = "spoc_test"
ANSWER_WITHIN = timedelta(minutes=30)
TESTS_KEPT = 120


@value
class SpocTest:
    sent: datetime
    number: int | None
    """Of the test message. None where an operational alert served as the test."""
    acknowledged: datetime | None = None
    remark: str = ""

    @property
    def passed(self) -> bool:
        return self.acknowledged is not None and self.acknowledged - self.sent <= ANSWER_WITHIN


@value
class SpocTests:
    tests: tuple[SpocTest, ...] = ()


SPOC_TESTS = Shelf("spoc_tests", SpocTests)
"""By destination, the latest last."""


class SendSpocTest(Command):
    """Send the monthly communication test to one SPOC, or to each that this MCC serves."""

    command: Literal["spoc-test"] = "spoc-test"
    to: Name | None = None
    """Such as SPOC-FR. By default, every SPOC."""

    def apply(self, turn: Turn) -> list[Decision]:
        centre = turn.centre
        if self.to:
            _require_spoc(turn, self.to)
        own = (SPOC + spoc for spoc in centre.network.spocs_of(centre.name))
        spocs = [self.to] if self.to else [to for to in own if centre.destination(to).reachable]
        if not spocs:
            raise CommandError(f"{centre.name} serves no SPOC")
        sent = [
            turn.send(to, NARRATIVE_SIT, Purpose.NARRATIVE, text=_text(turn, to)) for to in spocs
        ]
        for to, message in zip(spocs, sent, strict=True):
            _keep(turn, to, (*_tests(turn, to), SpocTest(turn.now, message.number)))
            timers.schedule(turn.state, TIMER, to, turn.now + ANSWER_WITHIN)
        return [Decision("The monthly communication test (A.003 3.1.4.3).", tuple(sent))]


class AcknowledgeSpocTest(Command):
    """Record that a SPOC's operator has acknowledged the test, or an operational alert."""

    command: Literal["spoc-test-acknowledged"] = "spoc-test-acknowledged"
    to: Name
    """Such as SPOC-FR."""
    at: Time | None = None
    """When the acknowledgement came, in UTC. By default, now."""
    operational: bool = False
    """It was a real alert that was acknowledged, which serves as this month's test."""
    remark: str = ""
    """For the monthly report, such as how it came."""

    def apply(self, turn: Turn) -> list[Decision]:
        _require_spoc(turn, self.to)
        tests, at = _tests(turn, self.to), self.at or turn.now
        if at > turn.now:
            raise CommandError("at: it lies in the future")
        if self.operational:
            _keep(turn, self.to, (*tests, SpocTest(at, None, at, self.remark)))
            return [Decision(f"An acknowledged alert serves as the test of {self.to}.")]
        waiting = [index for index, test in enumerate(tests) if test.number]
        if not waiting or (test := tests[waiting[-1]]).acknowledged:
            raise CommandError(f"no test of {self.to} awaits an acknowledgement")
        if at < test.sent.replace(second=0, microsecond=0):
            raise CommandError("at: it lies before the test")
        test = replace(test, acknowledged=at, remark=self.remark)
        _keep(turn, self.to, (*tests[: waiting[-1]], test, *tests[waiting[-1] + 1 :]))
        timers.schedule(turn.state, TIMER, self.to, None)
        verdict = "passed" if test.passed else "failed: it took over 30 minutes"
        return [Decision(f"The communication test of {self.to} has {verdict}.")]


COMMANDS: tuple[type[Command], ...] = (SendSpocTest, AcknowledgeSpocTest)


def note_silence(turn: Turn, to: str) -> list[Decision]:
    reason = f"{to} has not acknowledged the communication test within 30 minutes."
    turn.alarm("spoc_test", reason)
    return [Decision(reason)]


def _require_spoc(turn: Turn, to: str) -> None:
    if not (to.startswith(SPOC) and turn.centre.is_destination(to)):
        raise CommandError("to: expected a SPOC, such as SPOC-FR")


def _tests(turn: Turn, to: str) -> tuple[SpocTest, ...]:
    return (turn.state.get(SPOC_TESTS, to) or SpocTests()).tests


def _keep(turn: Turn, to: str, tests: tuple[SpocTest, ...]) -> None:
    turn.state.put(SPOC_TESTS, to, SpocTests(tests[-TESTS_KEPT:]))


def _text(turn: Turn, to: str) -> str:
    here = turn.centre.name
    return (
        f"TO: {to}\nFROM: {here}\nSUBJECT: MONTHLY MCC/SPOC COMMUNICATION TEST\n"
        "THIS IS A TEST MESSAGE. THERE IS NO DISTRESS.\n"
        f"AN OPERATOR MUST ACKNOWLEDGE IT TO {here} WITHIN 30 MINUTES,\n"
        f"BY {notation.time(turn.now + ANSWER_WITHIN)}.\n"
        "AN AUTOMATIC ACKNOWLEDGEMENT IS NOT ACCEPTABLE."
    )
