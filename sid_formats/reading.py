"""Text to a message: at a stroke if it is laid out as usual, else field by field."""

import re
from collections.abc import Mapping

from sid_formats.framing import Excerpt, with_line_feeds
from sid_formats.layouts import TRAILER, Block, Layout
from sid_formats.markers import END, START
from sid_formats.quotations import whole_narratives
from sid_formats.records import FormatError, Message, quote
from sid_formats.scanner import Scanner, capitals

_SENDER = re.compile(r"\s*+[^/\n]?/?[^/\n]*+/([0-9]{4})/")
_SIT = re.compile(r"\s*+(?:[^\n]*+\s++)??/([0-9]{3})/")


class Reader:
    def __init__(self, layouts: Mapping[int, Layout], envelope: Layout) -> None:
        self._layouts = layouts
        self._envelope = envelope

    def parse(self, text: str) -> Message:
        lines = with_line_feeds(text)
        try:
            return (
                self._at_a_stroke(lines)
                or self._at_a_stroke(_tidied(lines), alerts_only=True)
                or self._field_by_field(lines)
            )
        except FormatError as error:
            if sit := _SIT.match(lines):
                error.sit = int(sit[1])
            if sender := _SENDER.match(lines):
                error.sender = sender[1]
            if isinstance(text, Excerpt):
                error.line += text.lines_before
            raise

    def _at_a_stroke(self, text: str, alerts_only: bool = False) -> Message | None:
        second_line = text.find("\n") + 1
        digits = text[second_line + 1 : second_line + 4]
        layout = self._layouts.get(int(digits)) if digits.isdecimal() else None
        if not layout or not (match := layout.head.pattern.match(text)):
            return None
        header = _values(layout.head, match)
        sit = int(header.pop("sit"))
        block = layout.solution
        if not block:
            if alerts_only:
                return None
            return Message(sit, header, text=_narrative(text, match.end(), layout))
        solutions = []
        for _ in range(int(header.pop("count"))):
            if not (match := block.pattern.match(text, match.end())):
                return None
            solutions.append(_values(block, match))
        if not solutions or text[match.end() :].rstrip() != TRAILER[:-1]:
            return None
        return Message(sit, header, tuple(solutions))

    def _field_by_field(self, text: str) -> Message:
        if not text.strip():
            raise FormatError(1, None, "a SIT message", "no text at all")
        scanner = Scanner(text)
        header = scanner.read(self._envelope.head.groups)
        sit = int(header.pop("sit"))
        layout = self._layouts.get(sit)
        if not layout:
            return _without_layout(sit, header, text, scanner.position)
        header |= scanner.read(layout.head.groups[len(self._envelope.head.groups) :])
        if not layout.solution:
            return Message(sit, header, text=_narrative(text, scanner.position, layout))
        count = header.pop("count")
        return Message(sit, header, _solutions(scanner, layout, layout.solution, count))


def _tidied(text: str) -> str:
    return "\n".join(filter(None, map(str.strip, capitals(text).split("\n"))))


def _values(block: Block, match: re.Match[str]) -> dict[str, str]:
    values = match.groupdict()
    for key, _ in block.folded:
        values[key] = values[key].replace("\n", " ")
    return values


def _solutions(
    scanner: Scanner, layout: Layout, block: Block, count: str
) -> tuple[dict[str, str], ...]:
    count_line = scanner.line()
    solutions: list[dict[str, str]] = []
    # Reading on past the count, or stopping short of it, lets a wrong count be named as such.
    while not scanner.at("/LASSIT", "/ENDMSG") and (
        len(solutions) < int(count) or scanner.fits(block.groups[0])
    ):
        solutions.append(scanner.read(block.groups))
    scanner.expect("/LASSIT")
    label = layout.count.field.label
    if not solutions:
        raise FormatError(count_line, label, "at least one solution", "none")
    if len(solutions) != int(count):
        expected = f"a count of {len(solutions):0{len(count)}}, as many as there are solutions"
        raise FormatError(count_line, label, expected, quote(count))
    scanner.expect("/ENDMSG")
    scanner.expect_end()
    return tuple(solutions)


def _narrative(text: str, position: int, layout: Layout) -> str:
    """A.001 and A.003 print narratives that lack the opening slash, QQQQ or /LASSIT."""
    body = _less_last_line(_body(text, position), "QQQQ")
    opened = body.lstrip()
    if not opened:
        raise FormatError(text.count("\n", 0, position) + 1, "MF 41", "a narrative", "none")
    if not opened.startswith("/"):
        return body[body.rfind("\n", 0, len(body) - len(opened)) + 1 :]
    first, _, others = opened[1:].partition("\n")
    return others if layout.narrative_opening != "/" and not first.strip() else opened[1:]


def _without_layout(sit: int, header: dict[str, str], text: str, position: int) -> Message:
    rest, _, body = _body(text, position).partition("\n")
    if rest.strip():
        header["rest"] = rest.rstrip()
    return Message(sit, header, text=body)


def _body(text: str, position: int) -> str:
    """What lies between `position` and the trailer."""
    whole = next((each for each in whole_narratives(text) if each.start < position), None)
    end = END.search(text, whole.closing if whole else position)
    stop = end.start() if end else len(text.rstrip())
    if not whole and (start := START.search(text, position, stop)):
        line = text.count("\n", 0, start.start()) + 1
        raise FormatError(line, None, "/ENDMSG", "the start of another message")
    if not end:
        raise FormatError(text.count("\n", 0, stop) + 1, None, "/ENDMSG", "the end of the text")
    if text[end.end() :].strip():
        Scanner(text, end.end()).expect_end()
    return _less_last_line(text[position:stop], "/LASSIT")


def _less_last_line(text: str, word: str) -> str:
    """The text without blank lines at its end, and without its last line if that is `word`."""
    before, _, last = text.rstrip().rpartition("\n")
    if last.strip().upper() == word:
        text = before
    line_end = text.find("\n", len(text.rstrip()))
    return text if line_end < 0 else text[:line_end]
