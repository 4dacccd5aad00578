"""From the bytes of a file or a transmission to the text of each message in it."""

import codecs
import re
from collections.abc import Iterator
from itertools import pairwise

from sid_formats.markers import END, START
from sid_formats.quotations import whole_narratives

_START_OR_END = re.compile(r"/(?:[0-9]{5} [0-9]{5}/|((?i:ENDMSG)\s*+\Z)|(?i:ENDMSG))")
_END_RUN_ON = re.compile(r"^[^\S\n]*+/ENDMSG", re.I | re.M)
_SIT_LINE = re.compile(r"^[^\S\n]*+/(?:([0-9]{3}/)|[+-]?[0-9]|LASSIT|ENDMSG)", re.I | re.M)
_LINE_END = re.compile(r"\r{0,3}\n|\r")
_UTF16_RUN = re.compile(rb"(?:[ -~]\0){8}")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_STRAY_BYTES = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)
}
_PLAIN = {
    **dict.fromkeys(map(ord, "\0\x1a\ufeff\u200b\u200e\u200f\u2060")),
    **dict.fromkeys([0xA0, *range(0x2000, 0x200B), 0x202F, 0x3000], " "),
    **dict.fromkeys([*range(0x2010, 0x2014), 0x2212], "-"),
    **dict.fromkeys([0x85, 0x2028, 0x2029], "\n"),
}


class Excerpt(str):
    """One message of a longer text. It knows its place, so that errors count the file's lines."""

    lines_before = 0


def decode_text(data: bytes) -> str:
    """Turns bytes into text, whatever saved or carried them. Never raises."""
    if data.isascii() and 0 not in data and 0x1A not in data:
        return data.decode("ascii")
    if encoding := _wide_encoding(data):
        return data.decode(encoding, "replace").translate(_PLAIN)
    return data.decode("utf-8", "surrogateescape").translate(_STRAY_BYTES).translate(_PLAIN)


def _wide_encoding(data: bytes) -> str | None:
    # Decoded as UTF-16, a one-byte message in the same file would vanish. The other way round,
    # dropping the NULs leaves both readable.
    if 0 not in data or b"/ENDMSG" in data.upper():
        return None
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if run := _UTF16_RUN.search(data):
        return "utf-16-be" if run.start() % 2 else "utf-16-le"
    return None


def with_line_feeds(text: str) -> str:
    """Makes each line end, of whatever kind, one LF."""
    if "\r" not in text:
        return text
    usual = text.replace("\r\r\n" if "\r\r\n" in text else "\r\n", "\n")
    return _LINE_END.sub("\n", text) if "\r" in usual else usual


def split_messages(text: str) -> list[str]:
    """The messages in a text, without the headings and envelopes round them.

    Whatever looks like part of a SIT is an item, and so is a text with no SIT in it, so that
    parsing refuses it and nothing is dropped unnoticed.
    """
    if START.match(text) and (following := _START_OR_END.search(text, 1)) and following[1]:
        return [text]
    lines = with_line_feeds(text)
    messages: list[str] = []
    counted = lines_before = 0
    for start, end in _places(lines):
        lines_before += lines.count("\n", counted, start)
        counted = start
        message = Excerpt(lines[start:end].rstrip() + "\n")
        message.lines_before = lines_before
        messages.append(message)
    return messages or [text]


def _places(lines: str) -> Iterator[tuple[int, int]]:
    position = 0
    for narrative in whole_narratives(lines):
        yield from _cut_at_envelopes(lines, position, narrative.start)
        yield narrative.start, narrative.end
        position = narrative.end
    yield from _cut_at_envelopes(lines, position, len(lines))


def _cut_at_envelopes(lines: str, first: int, last: int) -> Iterator[tuple[int, int]]:
    cuts = [first, *(start.start() for start in START.finditer(lines, first, last)), last]
    for cut, next_cut in pairwise(cuts):
        for start, end in _spans(lines[cut:next_cut]):
            yield cut + start, cut + end


def _spans(part: str) -> Iterator[tuple[int, int]]:
    """Where messages lie in a text in which only the first can have a sound envelope."""
    position = 0
    end_line = END if END.search(part) else _END_RUN_ON
    while line := _SIT_LINE.search(part, position):
        start = line.start()
        if line[1] and (before := part[position:start].rstrip()):
            # This is a second line, so the one before it is a damaged first line.
            start = position + before.rfind("\n") + 1
        end = end_line.search(part, line.start())
        position = end.end() if end else len(part)
        yield start, position
