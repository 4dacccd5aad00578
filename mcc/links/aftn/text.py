"""Makes a message's text fit the AFTN: its alphabet, its signals and its length."""

import re
from collections.abc import Iterator

LONGEST_TEXT = 1800
"""In characters, with the line ends."""

PART_MARK = re.compile(
    rb"(?:^|(?<=[\r\n]))[ \t]*+// *+END *+PART *+(\d{1,4}) *+(?:/ *+(\d{1,4}) *+)?//\s*+\Z", re.I
)
_LONGEST_MARK = len("// END PART 9999/9999 //")

# On a teleprinter +:+: is ZCZC in the figures case, and four commas are NNNN.
_SIGNAL = re.compile(r"ZCZ(?=C)|NNN(?=N)|\+:\+(?=:)|,,,(?=,)|/(?=/ *+END *+PART)", re.I)
_NOT_IA5 = re.compile(r"[^ -~\n]")
_NOT_ITA2 = re.compile(r"[^A-Z0-9 \n?:().,'=/+-]")

# Named one by one: other lines end in NIL too, such as the one with the beacon's hex ID.
_EMPTY_HEADING = re.compile(
    r"^\d\d?\. +(?:REMARKS|(?:OTHER|OTHER ENCODED|OPERATIONAL) INFORMATION|EMERGENCY CODE"
    r"|ACTIVATION TYPE|ENCODED POSITION PROVIDED BY|BEACON NUMBER ON AIRCRAFT OR VESSEL"
    r"|NEXT PASS(?: / EXPECTED DATA)? TIMES)"
    r"(?:[ :-]+NIL)?\n(?:(?:(?:CONFIRMED|DOPPLER [AB]|DOA|ENCODED) - )?NIL\n)*+"
    r"(?=\d\d?\. +[A-Z]|END OF MESSAGE\n)",
    re.M,
)


def fit(text: str, *, ita2: bool, line_end: int, is_sit_185: bool) -> list[str]:
    """The texts of one or more transmissions. `line_end` is the length of one."""

    def fits(text: str) -> bool:
        return len(text) + text.count("\n") * (line_end - 1) <= LONGEST_TEXT

    text = _harmless(text, ita2)
    if not fits(text):
        text = "".join(f"{line}\n" for line in map(str.strip, text.split("\n")) if line) or "\n"
    if not fits(text) and is_sit_185:
        text = _EMPTY_HEADING.sub("", text)
    if fits(text):
        return [text]
    *earlier, last = _pages(text, line_end)
    total = len(earlier) + 1
    return [
        *(f"{page}// END PART {number:02} //\n" for number, page in enumerate(earlier, 1)),
        f"{last}// END PART {total:02}/{total:02} //\n",
    ]


def _harmless(text: str, ita2: bool) -> str:
    text = re.sub(r"\r{1,2}\n|\r", "\n", text).expandtabs(4).rstrip("\n") + "\n"
    text = _NOT_ITA2.sub("?", text.upper()) if ita2 else _NOT_IA5.sub("?", text)
    return _SIGNAL.sub(r"\g<0> ", text)


def _pages(text: str, line_end: int) -> Iterator[str]:
    """Breaks between lines, so that no field is cut. Only a line longer than a page is cut."""
    room = LONGEST_TEXT - _LONGEST_MARK - line_end
    width = room - line_end
    page, used = "", 0
    for whole in text.splitlines():
        for start in range(0, len(whole), width):
            line = whole[start : start + width]
            if used + len(line) + line_end > room:
                yield page
                page, used = "", 0
            page += f"{line}\n"
            used += len(line) + line_end
    yield page
