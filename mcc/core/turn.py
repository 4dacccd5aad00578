"""The handling of one input: what it has changed, numbered and raised so far."""

from collections.abc import Mapping
from datetime import datetime

from mcc.core.centre import Centre
from mcc.core.outcome import Alarm, Outgoing, Purpose
from mcc.core.state import (
    ALL,
    BACKUPS,
    DIVERSIONS,
    MESSAGE_NUMBERS,
    SENT,
    Backups,
    Diversions,
    Draft,
    Sent,
    State,
)
from mcc.distribution.alert import Alert
from mcc.messages.reading import Fields
from sid_formats import Message, format_time

LAST_MESSAGE_NUMBER = 99_999
_NO_BACKUPS = Backups()
_NO_DIVERSIONS = Diversions()


class Turn:
    def __init__(self, centre: Centre, now: datetime, state: State) -> None:
        self.centre = centre
        self.now = now
        self._transmit_time = format_time(now)
        self.state = Draft(state)
        self.backups = state.get(BACKUPS, ALL) or _NO_BACKUPS
        self.router = centre.router(self.backups.active)
        self.diversions = state.get(DIVERSIONS, ALL) or _NO_DIVERSIONS
        self.withdrawn: list[tuple[str, int]] = []
        self.alarms: list[Alarm] = []
        self.alerts: dict[int, Alert] = {}

    def alarm(self, kind: str, text: str) -> None:
        self.alarms.append(Alarm(kind, text))

    def next_hop(self, mcc: str) -> str:
        """This MCC's own name if the message has arrived."""
        return self.router.next_hop(mcc)

    def sending_mcc(self, message: Message) -> str | None:
        """None for a LUT, and for a sender that is not known."""
        sender = self.centre.network.mcc_with_id(message.header["sender"])
        return sender.name if sender and sender.name != self.centre.name else None

    def next_number(self, to: str) -> int:
        last = self.state.get(MESSAGE_NUMBERS, self.diversions.carrier(to))
        return (last or 0) % LAST_MESSAGE_NUMBER + 1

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
            "transmit_time": self._transmit_time,
            "destination": self.centre.destination_id(to),
            **(header or {}),
        }
        written = self.centre.formats.write(Message(sit, envelope, solutions, text))
        carrier = self.diversions.carrier(to)
        self.state.put(MESSAGE_NUMBERS, carrier, number)
        return Outgoing(carrier, sit, number, purpose, written)

    def send_again(self, to: str, number: int, earlier: Sent) -> Outgoing:
        """Under a new number, with the original one beside it in MF 1."""
        new, carrier = self.next_number(to), self.diversions.carrier(to)
        self.state.put(MESSAGE_NUMBERS, carrier, new)
        number = number if carrier == to else 0  # It means nothing among another's numbers.
        first_line = f"/{new:05} {number:05}/{self.centre.id}/{self._transmit_time}"
        text = "\n".join((first_line, earlier.text.partition("\n")[2]))
        return Outgoing(carrier, earlier.sit, new, Purpose(earlier.purpose), text, earlier.geojson)

    def sent_earlier(self, to: str, number: int) -> Sent | None:
        return self.state.get(SENT, f"{to}/{number}")

    def send_towards(
        self,
        mcc: str,
        sit: int,
        purpose: Purpose,
        text: str | None,
        header: Mapping[str, str] | None = None,
    ) -> Outgoing:
        """A narrative for another MCC: it goes to the next hop, and MF 5 says where it ends."""
        header = {**(header or {}), "destination": self.centre.destination_id(mcc)}
        return self.send(self.next_hop(mcc), sit, purpose, header=header, text=text)
