"""Puts the parts of long messages together again."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from mcc.links.aftn.framing import Heading
from mcc.links.aftn.text import PART_MARK

HELD_PARTS = 5000
HELD_BYTES = 8_000_000


class Part(NamedTuple):
    heading: Heading
    number: int
    total: int | None
    """Only the last part says."""
    text: bytes
    frame: bytes


def as_part(heading: Heading, text: bytes, frame: bytes) -> Part | None:
    """None for a message that is whole."""
    mark = PART_MARK.search(text)
    if not mark:
        return None
    total = int(mark[2]) if mark[2] else None
    return Part(heading, int(mark[1]), total, text[: mark.start()], frame)


@dataclass(slots=True)
class Message:
    heading: Heading
    latest: float
    parts: dict[int, Part] = field(default_factory=dict)
    total: int | None = None

    @property
    def is_whole(self) -> bool:
        numbers = range(1, len(self.parts) + 1)
        return self.total == len(self.parts) and all(number in self.parts for number in numbers)

    def in_order(self) -> list[Part]:
        return [self.parts[number] for number in sorted(self.parts)]

    def contradicts(self, part: Part) -> bool:
        """Then the part belongs to another message with the same heading."""
        if known := self.parts.get(part.number):
            return (known.text, known.total) != (part.text, part.total)
        return None not in (self.total, part.total) and self.total != part.total


class Assembler:
    """Every part that is added comes out again in a message, whole or not."""

    def __init__(self, patience: float) -> None:
        self._patience = patience
        self._waiting: dict[Heading, Message] = {}
        self._parts = self._bytes = 0

    def frames(self) -> list[bytes]:
        """Of the parts that wait."""
        return [part.frame for message in self._waiting.values() for part in message.parts.values()]

    def add(self, part: Part, now: float) -> list[Message]:
        """The messages that this completes or displaces."""
        key = replace(part.heading, transmission="")
        done = []
        if key in self._waiting and self._waiting[key].contradicts(part):
            done.append(self._release(key))
        message = self._waiting.setdefault(key, Message(part.heading, now))
        message.latest = now
        if part.number not in message.parts:
            message.parts[part.number] = part
            message.total = message.total or part.total
            self._parts += 1
            self._bytes += len(part.frame)
        if message.is_whole:
            done.append(self._release(key))
        while self._parts > HELD_PARTS or self._bytes > HELD_BYTES:
            done.append(self._release(next(iter(self._waiting))))
        return done

    def overdue(self, now: float) -> list[Message]:
        late = [key for key, its in self._waiting.items() if now - its.latest >= self._patience]
        return [self._release(key) for key in late]

    def _release(self, key: Heading) -> Message:
        message = self._waiting.pop(key)
        self._parts -= len(message.parts)
        self._bytes -= sum(len(part.frame) for part in message.parts.values())
        return message
