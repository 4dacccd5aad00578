"""A message that the operator types in or corrects."""

from typing import Annotated, Literal

from pydantic import StringConstraints

from mcc.core.commands.base import Command, CommandError
from mcc.core.outcome import Decision
from mcc.core.turn import Turn
from sid_formats import decode_text, split_messages


class EnterMessage(Command):
    """Process a SIT that came by telephone or fax, or a corrected copy of a corrupt one."""

    command: Literal["enter-message"] = "enter-message"
    text: Annotated[str, StringConstraints(max_length=100_000)]
    """The whole SIT, from its first line to /ENDMSG."""
    corrects: int | None = None
    """The archive's ID of the message that this one corrects."""

    def one_message(self) -> str:
        message, *others = split_messages(decode_text(self.text.encode(errors="replace")))
        if others:
            raise CommandError(f"text: it holds {len(others) + 1} messages; enter one at a time")
        return message

    def apply(self, turn: Turn) -> list[Decision]:
        raise CommandError("a typed message is processed by the core, like any other")


COMMANDS: tuple[type[Command], ...] = (EnterMessage,)
