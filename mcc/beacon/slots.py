"""A slot ties a named value to its bits, for reading and for writing."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, asdict, dataclass, fields
from typing import Any

from mcc.beacon.baudot import BAUDOT, UNASSIGNED, Alphabet
from mcc.beacon.bits import Field
from mcc.beacon.contents import Identity, ReturnLink, Status


@dataclass(frozen=True)
class Slot(ABC):
    name: str
    """The attribute of `Identity` or `Status` that the bits hold."""
    field: Field
    _: KW_ONLY
    default: int | None = None
    """The code that is sent when no value is given. None makes the value necessary."""

    @abstractmethod
    def read(self, message: int) -> Any: ...

    @abstractmethod
    def code(self, value: Any) -> int:
        """The field's content for this value. Raises ValueError if there is none."""

    def write(self, value: Any) -> int:
        if value is None and self.default is not None:
            return self.field.place(self.default)
        try:
            return self.field.place(self.code(value))
        except ValueError as error:
            raise ValueError(f"{self.name}: {error}") from None


def read_all(slots: Iterable[Slot], message: int) -> dict[str, Any]:
    return {slot.name: slot.read(message) for slot in slots}


def write_all(slots: Iterable[Slot], values: Mapping[str, Any]) -> int:
    message = 0
    for slot in slots:
        message |= slot.write(values.get(slot.name))
    return message


def given(values: Identity | Status) -> dict[str, Any]:
    pairs = ((field.name, getattr(values, field.name)) for field in fields(values))
    return {name: value for name, value in pairs if value is not None}


def misfits(slots: Iterable[Slot], values: Mapping[str, Any]) -> list[str]:
    """The values that have no slot, then the slots that lack a necessary value."""
    named = {slot.name: slot for slot in slots}
    surplus = [f"{n}: {value!r} has no place" for n, value in values.items() if n not in named]
    missing = [n for n, slot in named.items() if n not in values and slot.default is None]
    return surplus + [f"{n}: needed" for n in missing]


@dataclass(frozen=True)
class Number(Slot):
    base: int = 0
    """Added to the code to give the value."""
    codes: range | None = None
    """The codes that may be sent, where not all may."""

    def read(self, message: int) -> int:
        return self.base + self.field.read(message)

    def code(self, value: int) -> int:
        codes = self.codes or range(self.field.largest + 1)
        if value - self.base not in codes:
            raise ValueError(f"{value} is outside {self.base + codes[0]}-{self.base + codes[-1]}")
        return value - self.base


class Digits(Slot):
    """A binary number that is shown as decimal text."""

    def read(self, message: int) -> str:
        return str(self.field.read(message))

    def code(self, value: str) -> int:
        if not re.fullmatch("[0-9]+", value):
            raise ValueError(f"{value!r} is not a decimal number")
        return int(value)


class HexDigits(Slot):
    def read(self, message: int) -> str:
        return f"{self.field.read(message):0{self.field.width // 4}X}"

    def code(self, value: str) -> int:
        digits = self.field.width // 4
        if len(value) != digits or not re.fullmatch("[0-9A-Fa-f]+", value):
            raise ValueError(f"{value!r} is not {digits} hexadecimal digits")
        return int(value, 16)


@dataclass(frozen=True)
class Choice(Slot):
    meanings: Mapping[int, Any]
    """By code. A code that is left out reads as None."""

    def read(self, message: int) -> Any:
        return self.meanings.get(self.field.read(message))

    def code(self, value: Any) -> int:
        for code, meaning in self.meanings.items():
            if meaning == value:
                return code
        choices = ", ".join(map(repr, dict.fromkeys(self.meanings.values())))
        raise ValueError(f"{value!r} is not one of {choices}")


@dataclass(frozen=True)
class ReturnLinkSlot(Slot):
    parts: tuple[Slot, ...]

    def read(self, message: int) -> ReturnLink:
        return ReturnLink(**read_all(self.parts, message))

    def code(self, value: ReturnLink | None) -> int:
        return self.field.read(write_all(self.parts, asdict(value or ReturnLink())))


@dataclass(frozen=True)
class Text(Slot):
    """Right-justified characters. Blank text, or text with an unassigned code, reads as None."""

    alphabet: Alphabet = BAUDOT

    def characters(self, message: int) -> str:
        return self.alphabet.text(self.field.read(message), self.field.width)

    def read(self, message: int) -> str | None:
        text = self.characters(message)
        return None if UNASSIGNED in text else text.strip() or None

    def code(self, value: str) -> int:
        room = self.field.width // self.alphabet.width
        if len(value) > room:
            raise ValueError(f"{value!r} has more than {room} characters")
        return self.alphabet.number(value.rjust(room))

    def fault(self, message: int) -> str | None:
        if UNASSIGNED not in self.characters(message):
            return None
        return f"There is an unassigned {self.alphabet.name} code in {self.field}."
