"""The kinds of value that only rotating fields hold."""

import re
from dataclasses import asdict, dataclass

from mcc.beacon.bits import Pattern
from mcc.beacon.contents import TwoWay
from mcc.beacon.sgb.frame import bits
from mcc.beacon.shared_codes import NO_YES, PROVIDERS
from mcc.beacon.slots import Choice, Number, Slot, read_all, write_all

SECONDS_A_DAY = 86400


@dataclass(frozen=True)
class Counter(Slot):
    """A count that stops at `most`. A higher code reads as None."""

    most: int

    def read(self, message: int) -> int | None:
        count = self.field.read(message)
        return count if count <= self.most else None

    def code(self, value: int) -> int:
        return min(value, self.most)


class Altitude(Slot):
    """Metres. A beacon sends the nearest step, and the last one where it is out of range."""

    _LOWEST_M = -400
    _STEP_M = 16

    def read(self, message: int) -> int | None:
        code = self.field.read(message)
        return None if code == self.field.largest else self._LOWEST_M + self._STEP_M * code

    def code(self, value: int) -> int:
        steps = int(value - self._LOWEST_M + self._STEP_M // 2) // self._STEP_M
        return max(0, min(steps, self.field.largest - 1))


class TimeOfDay(Slot):
    def read(self, message: int) -> str | None:
        second = self.field.read(message)
        if second >= SECONDS_A_DAY:
            return None
        return f"{second // 3600:02}:{second // 60 % 60:02}:{second % 60:02}"

    def code(self, value: str) -> int:
        parts = re.fullmatch("([01][0-9]|2[0-3]):([0-5][0-9]):([0-5][0-9])", value)
        if not parts:
            raise ValueError(f"{value!r} is not a time of day as HH:MM:SS")
        hours, minutes, seconds = map(int, parts.groups())
        return 3600 * hours + 60 * minutes + seconds


class ReturnLinkEcho(Slot):
    """Counts only once a type 1 message, and no other, has come from Galileo."""

    _PRESENT = Pattern((bits(167, 169), 0b001), (bits(170, 171), 0b10))

    def read(self, message: int) -> int | None:
        return self.field.read(message) if self._PRESENT.matches(message) else None

    def code(self, value: int) -> int:
        return value


class TwoWayMessage(Slot):
    _HEAD = (
        Choice("provider", bits(159, 161), PROVIDERS, default=0),
        Number("question_set", bits(162, 166)),
        Choice("acknowledged", bits(167), NO_YES),
    )
    _PAIRS = tuple((bits(n, n + 6), bits(n + 7, n + 10)) for n in (170, 181, 192))

    def read(self, message: int) -> TwoWay:
        pairs = ((question.read(message), answer.read(message)) for question, answer in self._PAIRS)
        answers = tuple(pair for pair in pairs if any(pair))
        return TwoWay(**read_all(self._HEAD, message), answers=answers)

    def code(self, value: TwoWay | None) -> int:
        value = value or TwoWay()
        if len(value.answers) > len(self._PAIRS):
            raise ValueError(f"there is room for {len(self._PAIRS)} answers")
        message = write_all(self._HEAD, asdict(value))
        for fields, numbers in zip(self._PAIRS, value.answers, strict=False):
            message |= fields[0].place(numbers[0]) | fields[1].place(numbers[1])
        return self.field.read(message)
