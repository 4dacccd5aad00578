"""The handling of one input: what it has changed, numbered and raised so far."""

from collections.abc import Mapping
from datetime import datetime

from mcc.core.centre import Centre
from mcc.core.outcome import Alarm, Outgoing, Purpose
from mcc.core.state import MESSAGE_NUMBERS, Draft, State
from mcc.messages.reading import Fields
from sid_formats import Message, format_time

LAST_MESSAGE_NUMBER = 99_999


class Turn:
    def __init__(self, centre: Centre, now: datetime, state: State) -> None:
        self.centre = centre
        self.now = now
        self.state = Draft(state)
        self.alarms: list[Alarm] = []

    def alarm(self, kind: str, text: str) -> None:
        self.alarms.append(Alarm(kind, text))

    def next_number(self, to: str) -> int:
        return (self.state.get(MESSAGE_NUMBERS, to) or 0) % LAST_MESSAGE_NUMBER + 1

    def send(
        self,
        to: str,
        sit: int,
        purpose: Purpose,
        *,
        header: Mapping[str, str] | None = None,
        solutions: tuple[Fields, ...] = (),
        text: str | None = None,
    ) -> Outgoing:
        """Writes a message under the destination's next number. `header` adds to the envelope."""
        number = self.next_number(to)
        envelope = {
            "number": f"{number:05}",
            "original_number": "00000",
            "sender": self.centre.id,
            "transmit_time": format_time(self.now),
            "destination": self.centre.destination_id(to),
            **(header or {}),
        }
        written = self.centre.formats.write(Message(sit, envelope, solutions, text))
        self.state.put(MESSAGE_NUMBERS, to, number)
        return Outgoing(to, sit, number, purpose, written)
