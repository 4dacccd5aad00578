"""Tells a narrative that quotes a message from a truncated one that the next message follows.

Openings and closings are paired like brackets. A narrative is whole if a closing QQQQ and trailer
are left over for it; one that broke off has none, for those after it belong to later messages.
"""

import re
from dataclasses import dataclass
from typing import NamedTuple

from sid_formats.markers import END, START

# Recalled as the limit of a message. It bounds what a stray QQQQ could join together.
_LONGEST_MESSAGE = 25_000

_QQQQ = re.compile("QQQQ", re.I)
_MARK = re.compile(
    rf"(?P<envelope>{START.pattern})"
    r"|(?P<first_line>/\d{5} \d{5}/)"
    r"|^[^\S\n]*+/(?P<second_line>\d{3})/\w{4}(?=[/\s])"
    r"|(?P<qqqq>^[^\S\n]*+QQQQ[^\S\n]*+$)(?P<trailer>\s*+(?:/LASSIT\s*+)?/ENDMSG)?"
    rf"|{END.pattern}",
    re.I | re.M | re.ASCII,
)
_OPENING_SLASH = re.compile(r"/\w{4}\s*+/(?!\d{5} \d{5}/)")


class Place(NamedTuple):
    start: int
    closing: int
    """Where its own QQQQ stands."""
    end: int


@dataclass(slots=True)
class _Opened:
    start: int
    takes_qqqq: bool
    may_quote: bool = False
    sender: str = ""
    number: str = ""
    holds_a_whole_message: bool = False


def whole_narratives(text: str) -> list[Place]:
    """The narratives that end in their own QQQQ and trailer, less those that another quotes."""
    if not _QQQQ.search(text):
        return []
    places: list[Place] = []
    opened: list[_Opened] = []
    for mark in _MARK.finditer(text):
        if mark["envelope"] or mark["first_line"] or mark["second_line"]:
            _open(opened, mark)
            continue
        if mark["qqqq"] and opened and not opened[-1].takes_qqqq:
            opened.pop()
        if not opened:
            continue
        closed = opened.pop()
        if opened:
            opened[-1].holds_a_whole_message = True
        if closed.may_quote and mark["trailer"] and mark.end() - closed.start <= _LONGEST_MESSAGE:
            while places and places[-1].start > closed.start:
                places.pop()
            places.append(Place(closed.start, mark.start(), mark.end()))
    return places


def _open(opened: list[_Opened], mark: re.Match[str]) -> None:
    if opened and not opened[-1].takes_qqqq:
        if not mark["envelope"] and not _takes_qqqq(mark["second_line"]):
            return
        opened.pop()
    if envelope := mark["envelope"]:
        sit, sender, number = envelope[-3:], envelope.split("/")[2], envelope[1:6]
        new = _Opened(mark.start(), _takes_qqqq(sit), _is_narrative(sit), sender, number)
    else:
        new = _Opened(mark.start(), _takes_qqqq(mark["second_line"]))
    if not (opened and new.takes_qqqq and _is_only_cited(opened[-1], new, mark)):
        opened.append(new)


def _is_only_cited(outer: _Opened, inner: _Opened, mark: re.Match[str]) -> bool:
    """Whether the next QQQQ is the outer's. In doubt it is not, so that no alert is buried."""
    if outer.holds_a_whole_message:
        return False
    if not mark["envelope"]:
        return True
    sent_later = inner.sender == outer.sender and inner.number > outer.number
    return not sent_later and not _OPENING_SLASH.match(mark.string, mark.end())


def _is_narrative(sit: str) -> bool:
    return sit == "185" or sit >= "600"


def _takes_qqqq(sit: str | None) -> bool:
    """All but the SITs that are known to hold only fields."""
    if sit is None or _is_narrative(sit):
        return True
    return sit[0] not in "13" and sit not in ("215", "216", "415", "417", "510")
