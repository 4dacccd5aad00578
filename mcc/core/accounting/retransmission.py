"""Sends an archived message again: on the operator's word, or when another MCC asks."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Annotated, Literal

from pydantic import Field, StringConstraints

from mcc.core.accounting.sequence import Run
from mcc.core.commands.base import Command, CommandError
from mcc.core.outcome import Decision
from mcc.core.turn import LAST_MESSAGE_NUMBER, Turn
from mcc.messages.sit_numbers import NARRATIVE_SIT
from sid_formats import Message

AT_MOST = 1000
"""In answer to one request or command."""

_HEADING = "REQUEST FOR RETRANSMISSION OF MISSING MESSAGES"
_REQUEST = re.compile(rf"{_HEADING}\s+\w+ HAS NOT RECEIVED MESSAGE NUMBERS([\s\d,TO]+)")
_RUN = re.compile(r"(\d{5})(?:\s+TO\s+(\d{5}))?")
_LISTED_SINGLY = 10

Number = Annotated[int, Field(ge=1, le=LAST_MESSAGE_NUMBER)]
Destination = Annotated[str, StringConstraints(to_upper=True, pattern=r"^[ -~]+$")]


def describe(runs: Iterable[Run]) -> str:
    return ", ".join(
        ", ".join(f"{number:05}" for number in range(first, last + 1))
        if last - first < _LISTED_SINGLY
        else f"{first:05} TO {last:05}"
        for first, last in runs
    )


def request_text(asker: str, runs: Iterable[Run]) -> str:
    missing = f"{asker} HAS NOT RECEIVED MESSAGE NUMBERS\n{describe(runs)}"
    return f"{_HEADING}\n{missing}\nPLEASE RETRANSMIT"


def answer_request(turn: Turn, message: Message) -> list[Decision]:
    """A request in other words waits for the operator, like any SIT 915."""
    if message.sit != NARRATIVE_SIT or message.header["destination"] != turn.centre.id:
        return []
    asker, request = turn.sending_mcc(message), _REQUEST.match(message.text or "")
    if not (asker and request and turn.centre.settings.accounting.answer):
        return []
    runs = [(int(first), int(last or first)) for first, last in _RUN.findall(request[1])]
    numbers = dict.fromkeys(islice(_numbers(runs), AT_MOST))
    # One that still waits was only overtaken, and one that was withdrawn went to a backup.
    found = [
        (n, sent) for n in numbers if (sent := turn.sent_earlier(asker, n)) and sent.delivered_at
    ]
    again = tuple(turn.send_again(asker, number, sent) for number, sent in found)
    return [Decision(f"Retransmitted {len(again)} of the {len(numbers)} asked for.", again)]


def _numbers(runs: Iterable[Run]) -> Iterator[int]:
    for first, last in runs:
        count = (last - first) % LAST_MESSAGE_NUMBER + 1
        yield from ((first + step - 1) % LAST_MESSAGE_NUMBER + 1 for step in range(count))


class Retransmit(Command):
    """Send archived messages again, each under a new number with its original one in MF 1."""

    command: Literal["retransmit"] = "retransmit"
    to: Destination
    """The destination that they were sent to, such as USMCC or SPOC-FR."""
    number: Number
    """The number that the message had."""
    last: Number | None = None
    """The last number of a run that starts at `number`."""

    def apply(self, turn: Turn) -> list[Decision]:
        run = (self.number, self.last or self.number)
        numbers = list(islice(_numbers([run]), AT_MOST + 1))
        if len(numbers) > AT_MOST:
            raise CommandError(f"last: at most {AT_MOST} messages go at once")
        again = []
        for number in numbers:
            if (earlier := turn.sent_earlier(self.to, number)) is None:
                raise CommandError(f"the archive has no message {number:05} to {self.to}")
            again.append(turn.send_again(self.to, number, earlier))
        return [Decision(f"Retransmitted {len(again)} to {self.to}.", tuple(again))]


COMMANDS: tuple[type[Command], ...] = (Retransmit,)
