"""The operator's commands for the register and for TAC data."""

from collections import Counter
from typing import Annotated, Literal

from pydantic import AfterValidator, Field, StringConstraints

from mcc.core.commands.base import Command, CommandError
from mcc.core.outcome import Decision
from mcc.core.register import characteristics, entries, exchange
from mcc.core.register.beacon_ids import HexId
from mcc.core.register.entries import MAX_CHARACTERS
from mcc.core.register.tac_numbers import LARGEST_TAC, tacs_in
from mcc.core.turn import Turn

MAX_ENTRIES = 1000
"""In one command, which holds up alerts while it is carried out."""


def _bounded(lines: tuple[str, ...]) -> tuple[str, ...]:
    if sum(map(len, lines)) + len(lines) > MAX_CHARACTERS:
        raise ValueError(f"an entry has at most {MAX_CHARACTERS} characters")
    return entries.quotable_lines("\n".join(lines)) or ("REGISTERED, WITH NO DETAILS",)


Lines = Annotated[tuple[str, ...], AfterValidator(_bounded)]
Text = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, max_length=MAX_CHARACTERS)
]


class RegisterBeacons(Command):
    """Add or replace entries in this MCC's register. `mcc register import` writes these."""

    command: Literal["register-beacons"] = "register-beacons"
    entries: dict[HexId, Lines] = Field(min_length=1, max_length=MAX_ENTRIES)
    """A JSON object with the lines of each beacon ID."""

    def apply(self, turn: Turn) -> list[Decision]:
        counts = Counter(entries.enter_own(turn.state, *each) for each in self.entries.items())
        summary = ", ".join(f"{count} {what}" for what, count in sorted(counts.items()))
        return [Decision(f"Register entries: {summary}.")]


class UnregisterBeacon(Command):
    """Remove a beacon from this MCC's register."""

    command: Literal["unregister-beacon"] = "unregister-beacon"
    hex_id: HexId
    """15 or 23 digits."""
    received: bool = False
    """Remove what other MCCs have sent for it instead."""

    def apply(self, turn: Turn) -> list[Decision]:
        what = "received registration data" if self.received else "entry of this MCC's own"
        if not entries.remove(turn.state, self.hex_id, received=self.received):
            raise CommandError(f"{self.hex_id} has no {what}")
        return [Decision(f"Removed the {what}.", hex_id=self.hex_id)]


class SendRegistration(Command):
    """Send registration data to another MCC, as SIT 925 or, for a 23-digit ID, SIT 926."""

    command: Literal["send-registration"] = "send-registration"
    to: Annotated[str, StringConstraints(to_upper=True)]
    """The MCC that it is for."""
    hex_id: HexId
    """15 or 23 digits."""
    text: Text | None = None
    """What to send, if not this MCC's own entry."""

    def apply(self, turn: Turn) -> list[Decision]:
        if self.to not in turn.centre.network.mccs or self.to == turn.centre.name:
            raise CommandError(f"to: {self.to} is not another MCC")
        text = self.text or exchange.own_text(turn, self.hex_id)
        if text is None:
            raise CommandError(f"{self.hex_id} is not in this MCC's register, so give the text")
        sent = exchange.send_to(turn, self.to, self.hex_id, text)
        return [Decision(f"Registration data sent for {self.to}.", (sent,), hex_id=self.hex_id)]


class EnterTac(Command):
    """Enter or replace the characteristics of a beacon model, which SIT 985 then carries."""

    command: Literal["enter-tac"] = "enter-tac"
    tac: int = Field(ge=0, le=LARGEST_TAC)
    """The number of its type approval certificate."""
    text: Text
    """The characteristics."""
    distribute: bool = False
    """Also send them to every MCC, as SIT 927."""

    def apply(self, turn: Turn) -> list[Decision]:
        characteristics.enter(turn, [self.tac], self.text, turn.centre.name)
        labelled = self.text if self.tac in tacs_in(self.text) else f"TAC {self.tac}:\n{self.text}"
        sent = characteristics.distribute(turn, labelled, None) if self.distribute else ()
        return [Decision(f"Data stored for TAC {self.tac}.", sent)]
