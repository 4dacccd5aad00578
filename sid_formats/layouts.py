"""Compiles a layout's lines into one regular expression and one format string for each block."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from operator import itemgetter

from sid_formats.fields import Field, pattern_of
from sid_formats.records import quote
from sid_formats.schema import LayoutEntry

ENVELOPE = "/{number} {original_number}/{sender}/{transmit_time}\n/{sit}/{destination}"
TRAILER = "/LASSIT\n/ENDMSG\n"
POSITION_PREFIXES = ("a_", "b_")

_GROUP = re.compile(r"\{\w+\}(?: ?\{\w+\})*")
_PLACEHOLDER = re.compile(r"( ?)\{(\w+)\}")


@dataclass(frozen=True, slots=True)
class Slot:
    """A field at its place in a layout."""

    key: str
    title: str
    field: Field
    gap: str
    """The space, if any, between it and the value before it."""


class Group:
    """The values between one slash and the next."""

    def __init__(self, slots: Sequence[Slot], line: int, starts_line: bool) -> None:
        self.slots = slots
        self.line = line
        self.starts_line = starts_line
        self.characters = [
            (each, slot) for slot in slots for each in (*slot.gap, *slot.field.classes)
        ]
        self.picture = "".join(slot.gap + slot.field.picture for slot in slots)

    def expected(self, slot: Slot) -> str:
        if len(self.slots) == 1:
            return f"the {slot.title} as {self.picture}"
        return f"the {slot.title} as {slot.field.picture} in /{self.picture}"


class Block:
    """Lines that stand or repeat together: the head of a message, or one solution.

    A block matches at any offset and knows nothing of what holds it, so blocks can be nested.
    """

    def __init__(self, lines: Sequence[str], fields: Mapping[str, Field]) -> None:
        self.groups = [
            Group(_slots(text, fields), number, starts_line=index == 0)
            for number, line in enumerate(lines)
            for index, text in enumerate(_group_texts(line))
        ]
        self.slots = [slot for group in self.groups for slot in group.slots]
        self.keys = [slot.key for slot in self.slots]
        if repeated := [key for key in self.keys if self.keys.count(key) > 1]:
            raise ValueError(f"the key {repeated[0]} is used twice")
        self.folded = [(slot.key, folds) for slot in self.slots if (folds := _folds(slot.field))]
        pattern = template = ""
        for group in self.groups:
            opening = "\n/" if group.starts_line and template else "/"
            pattern += opening + "".join(_pattern(slot) for slot in group.slots)
            template += opening + "".join(f"{slot.gap}%s" for slot in group.slots)
        self.pattern = re.compile(pattern + "\n")
        self.template = template + "\n"
        self.pick = itemgetter(*self.keys)


@dataclass(frozen=True, slots=True)
class Layout:
    """A head, then solutions or a narrative. With neither, it is the bare envelope."""

    title: str
    head: Block
    solution: Block | None = None
    narrative_opening: str | None = None

    @property
    def count(self) -> Slot:
        return self.head.slots[self.head.keys.index("count")]


def compile_layout(entry: LayoutEntry, fields: Mapping[str, Field]) -> Layout:
    if bool(entry.solution) == bool(entry.narrative):
        raise ValueError("expected either solution lines or a narrative")
    head = Block((ENVELOPE + entry.heading).split("\n"), fields)
    if ("count" in head.keys) != bool(entry.solution):
        raise ValueError("the heading holds a count if, and only if, there are solution lines")
    if entry.narrative:
        return Layout(entry.title, head, None, "/" if entry.narrative == "after slash" else "/\n")
    return Layout(entry.title, head, Block(entry.solution, fields))


def _folds(field: Field) -> list[int]:
    """The offsets of the spaces at which a long list goes on to the next line."""
    per_line = field.entry.items_per_line or field.entry.items
    stride = per_line * (field.item_width + 1)
    return list(range(stride - 1, len(field.classes), stride))


def _pattern(slot: Slot) -> str:
    classes = list(slot.field.classes)
    for offset in _folds(slot.field):
        classes[offset] = "\n"
    return f"{slot.gap}(?P<{slot.key}>{pattern_of(classes)})"


def _group_texts(line: str) -> list[str]:
    before, *texts = line.split("/")
    if before or not texts or not all(_GROUP.fullmatch(text) for text in texts):
        raise ValueError(f"the line {quote(line)} is not of the form /{{name}} {{name}}/{{name}}")
    return texts


def _slots(text: str, fields: Mapping[str, Field]) -> list[Slot]:
    slots = []
    for gap, name in _PLACEHOLDER.findall(text):
        if field := fields.get(name):
            slots.append(Slot(field.key, field.entry.title, field, gap))
        elif name.startswith(POSITION_PREFIXES) and (field := fields.get(name[2:])):
            title = f"{name[0].upper()} {field.entry.title}"
            slots.append(Slot(name[:2] + field.key, title, field, gap))
        else:
            raise ValueError(f"there is no field named {name}")
    return slots
