"""A message to text. What is written is first matched against the layout that will read it."""

import re
from collections.abc import Mapping

from sid_formats.fields import pattern_of
from sid_formats.framing import with_line_feeds
from sid_formats.layouts import TRAILER, Block, Layout
from sid_formats.markers import END, START
from sid_formats.narrative import Narrative
from sid_formats.records import FormatError, Message, quote

_UNPRINTABLE = re.compile(r"[^ -~\n]")


class Writer:
    def __init__(
        self, layouts: Mapping[int, Layout], envelope: Layout, narrative: Narrative
    ) -> None:
        self._layouts = layouts
        self._envelope = envelope
        self._narrative = narrative
        self._count_widths = {
            sit: len(layout.count.field.classes)
            for sit, layout in layouts.items()
            if layout.solution
        }

    def write(self, message: Message) -> str:
        try:
            return self._write(message, self._layouts.get(message.sit, self._envelope))
        except FormatError as error:
            error.sit, error.sender = message.sit, message.header.get("sender")
            raise

    def _write(self, message: Message, layout: Layout) -> str:
        header = {**message.header, "sit": str(message.sit).zfill(3)}
        if layout.solution:
            if not message.solutions:
                raise FormatError(2, layout.count.field.label, "at least one solution", "none")
            header["count"] = str(len(message.solutions)).zfill(self._count_widths[message.sit])
            text = _filled(layout.head, header, "")
            for solution in message.solutions:
                text += _filled(layout.solution, solution, text)
            return text + TRAILER
        head = _filled(layout.head, header, "")
        if message.text is None:
            label = "MF 41" if layout.narrative_opening else None
            raise FormatError(head.count("\n") + 1, label, "the text of the message", "none")
        if layout.narrative_opening:
            body = self._narrative.safe(layout.narrative_opening, message.text)
            return f"{head}{body}\nQQQQ\n{TRAILER}"
        return _unchanged(head, header.get("rest", ""), message.text)


def _filled(block: Block, values: Mapping[str, str], before: str) -> str:
    try:
        text: str = block.template % block.pick(_folded(block, values) if block.folded else values)
        if block.pattern.fullmatch(text):
            return text
    except (KeyError, TypeError):
        pass
    raise _misfit(block, values, before.count("\n") + 1)


def _folded(block: Block, values: Mapping[str, str]) -> Mapping[str, str]:
    values = dict(values)
    for key, folds in block.folded:
        text = values[key]
        for offset in folds:
            if text[offset : offset + 1] == " ":
                text = f"{text[:offset]}\n{text[offset + 1 :]}"
        values[key] = text
    return values


def _misfit(block: Block, values: Mapping[str, str], first_line: int) -> FormatError:
    for group in block.groups:
        for slot in group.slots:
            value = values.get(slot.key)
            if not (isinstance(value, str) and re.fullmatch(pattern_of(slot.field.classes), value)):
                return FormatError(
                    first_line + group.line,
                    slot.field.label,
                    f"the {slot.title} ({slot.key}) as {slot.field.picture}",
                    "none" if value is None else quote(value),
                )
    return FormatError(first_line, None, "values that fit the layout", quote(dict(values)))


def _unchanged(head: str, rest: str, body: str) -> str:
    """A SIT without a layout. Its data cannot be rewrapped, so forged framing is refused."""
    if rest and (not rest.startswith("/") or "\n" in rest):
        raise FormatError(2, None, "more fields after the destination", quote(rest))
    body = with_line_feeds(body).rstrip("\n")
    text = _UNPRINTABLE.sub("?", f"{head[:-1]}{rest}\n{body}".rstrip("\n")) + "\n"
    if framing := START.search(text, 1) or END.search(text):
        line = text.count("\n", 0, framing.start()) + 1
        raise FormatError(line, None, "a line of the body", quote(framing[0]))
    return text + TRAILER
