"""Walks a message field by field, to read an untidy one or say what is wrong with it."""

import re
import string
from collections.abc import Iterable

from sid_formats.layouts import Group, Slot
from sid_formats.records import FormatError, quote

# Not str.upper, which makes hex digits of a ligature and shifts the offsets.
_CAPITALS = str.maketrans(string.ascii_lowercase, string.ascii_uppercase)
_BLANKS = re.compile(r"\s*")
_UP_TO_SLASH = re.compile(r"[^/\n]*")


def capitals(text: str) -> str:
    return text.translate(_CAPITALS)


class Scanner:
    """A place in a text whose lines end in LF.

    A.001 4.2.1.1.1 does not count a misplaced line break as corruption, so one may stand or be
    missing before any slash, and may stand for a space within a field.
    """

    def __init__(self, text: str, position: int = 0) -> None:
        self._text = capitals(text)
        self.position = position

    def line(self, position: int | None = None) -> int:
        return self._text.count("\n", 0, self.position if position is None else position) + 1

    def at(self, *words: str) -> bool:
        return self._text.startswith(words, self._next(self.position))

    def fits(self, group: Group) -> bool:
        text, _ = self._piece(self._next(self.position) + 1)
        return self.at("/") and _first_misfit(group, text) is None

    def read(self, groups: Iterable[Group]) -> dict[str, str]:
        values = {}
        for group in groups:
            text = self._take(group)
            offset = 0
            for slot in group.slots:
                start = offset + len(slot.gap)
                offset = start + len(slot.field.classes)
                values[slot.key] = text[start:offset]
        return values

    def expect(self, word: str) -> None:
        start = self._next(self.position)
        text, end = self._piece(start + 1)
        if self._text[start : start + 1] + text != word:
            raise self._unexpected(start, None, word)
        self.position = end

    def expect_end(self) -> None:
        start = self._next(self.position)
        if start < len(self._text):
            raise self._unexpected(start, None, "nothing after /ENDMSG")

    def _take(self, group: Group) -> str:
        start = self._next(self.position)
        first = group.slots[0]
        if not self._text.startswith("/", start):
            raise self._unexpected(start, first, f"a slash and {group.expected(first)}")
        text, end = self._piece(start + 1)
        last_start = start
        while (misfit := _first_misfit(group, text)) is not None:
            more = self._next(end)
            goes_on = misfit == len(text) and self._text[more : more + 1] not in ("/", "")
            if not goes_on:
                raise self._misfit(group, start, last_start, text, misfit)
            piece, end = self._piece(more)
            text, last_start = f"{text} {piece}", more
        self.position = end
        return text

    def _misfit(
        self, group: Group, start: int, last_start: int, text: str, offset: int
    ) -> FormatError:
        slot = group.characters[min(offset, len(group.characters) - 1)][1]
        if start == last_start and not group.starts_line and self.line(start) > self.line():
            slot = group.slots[0]
            return FormatError(
                self.line(), slot.field.label, group.expected(slot), "the end of the line"
            )
        found = quote(text if start == last_start else self._piece(last_start)[0])
        return FormatError(self.line(last_start), slot.field.label, group.expected(slot), found)

    def _unexpected(self, start: int, slot: Slot | None, expected: str) -> FormatError:
        label = slot.field.label if slot else None
        if start == len(self._text):
            return FormatError(self.line(), label, expected, "the end of the text")
        found = self._text[start : start + 100].partition("\n")[0]
        return FormatError(self.line(start), label, expected, quote(found))

    def _next(self, position: int) -> int:
        """Where the next thing that is not blank starts."""
        blanks = _BLANKS.match(self._text, position)
        return blanks.end() if blanks else position

    def _piece(self, start: int) -> tuple[str, int]:
        """The text up to the next slash or line end, and where it stops."""
        match = _UP_TO_SLASH.match(self._text, start)
        text = match[0] if match else ""
        if not self._text.startswith("/", start + len(text)):
            text = text.rstrip()
        return text, start + len(text)


def _first_misfit(group: Group, text: str) -> int | None:
    for offset, (allowed, _) in enumerate(group.characters):
        if not re.fullmatch(allowed, text[offset : offset + 1]):
            return offset
    return len(group.characters) if len(text) > len(group.characters) else None
