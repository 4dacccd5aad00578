"""Finds NORAD two-line element sets in a text, by their own shape and checksum."""

import re
from dataclasses import dataclass

from sid_formats.framing import with_line_feeds
from sid_formats.records import quote

_CATALOGUE = r"([ \dA-Z][ \d]{3}\d)"
_ANGLE = r"[ \d]{2}\d\.\d{4}"
_POWER = r"[ +-][ \d]{5}[ +-]\d"
_SHAPES = {
    "1": re.compile(
        rf"1 {_CATALOGUE}[A-Z ] [ -~]{{8}} \d\d[ \d]{{2}}\d\.\d{{8}} [ +0-]\.\d{{8}} "
        rf"{_POWER} {_POWER} [ \d] [ \d]{{4}}\d",
        re.ASCII,
    ),
    "2": re.compile(
        rf"2 {_CATALOGUE} {_ANGLE} {_ANGLE} [ \d]{{7}} {_ANGLE} {_ANGLE} "
        r"[ \d]\d\.\d{8}[ \d]{5}\d",
        re.ASCII,
    ),
}
_MEANT_AS_ELEMENTS = re.compile(r"[12] +[0-9A-Z]?[0-9]+[A-Z]? .{30}")
_ALPHA_5 = "0123456789ABCDEFGHJKLMNPQRSTUVWXYZ"


@dataclass(frozen=True, slots=True)
class ElementSet:
    name: str
    """The line above it, which may be empty."""
    catalogue_number: int
    first: str
    second: str


def find_element_sets(text: str) -> tuple[list[ElementSet], list[str]]:
    """The sound sets, and what is wrong with each line that was meant as part of one."""
    lines = [line.strip().removeprefix("/").strip() for line in with_line_feeds(text).split("\n")]
    lines = ["", *filter(None, lines), ""]
    sets, problems = [], []
    paired = 0
    for index, line in enumerate(lines):
        if index == paired or not _MEANT_AS_ELEMENTS.match(line):
            continue
        above, below = lines[index - 1], lines[index + 1]
        if problem := _problem(line):
            problems.append(f"The element line {quote(line)} {problem}.")
        elif line[0] == "1" and below[:7] == f"2{line[1:7]}" and not _problem(below):
            name = "" if _MEANT_AS_ELEMENTS.match(above) else above
            sets.append(ElementSet(name, _catalogue_number(line[2:7]), line, below))
            paired = index + 1
        else:
            problems.append(f"The element line {quote(line)} lacks a sound other line.")
    return sets, problems


def _problem(line: str) -> str | None:
    if not _SHAPES[line[0]].fullmatch(line) or line[2] in "IO":
        return "does not have the columns of a two-line element set"
    total = sum(int(each) for each in line[:-1] if each.isdigit()) + line.count("-")
    return None if total % 10 == int(line[-1]) else "fails its checksum"


def _catalogue_number(text: str) -> int:
    """Above 99999 the first digit is a letter."""
    digits = text.replace(" ", "0")
    return _ALPHA_5.index(digits[0]) * 10_000 + int(digits[1:])
