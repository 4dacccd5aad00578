"""The operator's commands to hold a destination's messages, or to send them elsewhere."""

from typing import Annotated, Literal

from pydantic import StringConstraints

from mcc.core.commands.base import Command, CommandError
from mcc.core.outcome import Decision
from mcc.core.state import ALL, DIVERSIONS, WAITING, Diversion, Diversions
from mcc.core.turn import Turn

Name = Annotated[str, StringConstraints(to_upper=True, strip_whitespace=True)]


class Hold(Command):
    """Keep a destination's messages in its queue. Overdue alerts still go to the national RCC."""

    command: Literal["hold"] = "hold"
    to: Name
    """The destination, such as USMCC or SPOC-FR."""

    def apply(self, turn: Turn) -> list[Decision]:
        _divert(turn, self.to, Diversion(self.to, turn.now))
        return [Decision(f"Messages for {self.to} are held.")]


class Reroute(Command):
    """Send a destination's messages, waiting ones too, to another. MF 5 stays as it is."""

    command: Literal["reroute"] = "reroute"
    to: Name
    """The destination, such as SPOC-DE."""
    instead: Name
    """Another of its kind: an MCC, a SPOC or a security authority."""

    def apply(self, turn: Turn) -> list[Decision]:
        _require_destination(turn, self.instead)
        # Among other things, this keeps ship security alerts from a rescue centre.
        if self.instead == self.to or _kind(self.instead) != _kind(self.to):
            raise CommandError(f"instead: expected another destination of the kind of {self.to}")
        for each in turn.diversions.active:
            if each.instead and (each.to == self.instead or each.instead == self.to):
                raise CommandError(f"{each.to} is rerouted to {each.instead}: resume it first")
        _divert(turn, self.to, Diversion(self.to, turn.now, self.instead))
        waiting = turn.state.get(WAITING, self.to)
        moved = []
        for number in map(int, waiting.keys if waiting else ()):
            if sent := turn.sent_earlier(self.to, number):
                moved.append(turn.send_again(self.to, number, sent))
                turn.withdrawn.append((self.to, number))
        return [Decision(f"Messages for {self.to} now go to {self.instead}.", tuple(moved))]


class Resume(Command):
    """End a hold or a rerouting."""

    command: Literal["resume"] = "resume"
    to: Name
    """The destination."""

    def apply(self, turn: Turn) -> list[Decision]:
        if not any(each.to == self.to for each in turn.diversions.active):
            raise CommandError(f"{self.to} is neither held nor rerouted")
        _divert(turn, self.to, None)
        return [Decision(f"Messages for {self.to} go to it again.")]


COMMANDS: tuple[type[Command], ...] = (Hold, Reroute, Resume)


def _divert(turn: Turn, to: str, diversion: Diversion | None) -> None:
    if diversion:
        _require_destination(turn, to)
    others = tuple(each for each in turn.diversions.active if each.to != to)
    turn.diversions = Diversions((*others, diversion) if diversion else others)
    turn.state.put(DIVERSIONS, ALL, turn.diversions)


def _require_destination(turn: Turn, name: str) -> None:
    if name == turn.centre.name or not turn.centre.is_destination(name):
        raise CommandError(f"{name} is not a destination")


def _kind(name: str) -> str:
    kind, dash, _ = name.partition("-")
    return kind if dash or name == "ADR" else "MCC"
