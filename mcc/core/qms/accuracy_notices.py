"""Reads the SIT 605 notices of location accuracy (A.003 Annex D 3.2, 3.3 and 4.2 to 4.4).

People may type them, so case, spacing and punctuation are free. Whatever is in doubt is not read.
"""

import re

from mcc.core.system import satellite_names
from mcc.settings import Settings
from mcc.values import value

# These are matched against the letters and digits alone.
_SUBJECT = re.compile(
    r"SUBJ(?:ECT)?(?:QMS)?([LM]EO)LUTS?(?:LOCATION)?ACCURACY(NON)?CONFORMITY(RED|YELLOW)?"
)
_SAYS_SUPPRESS = re.compile(r"(?<!NOLONGER)BEINGSUPPRESSED|SHALLSUPPRESS")
_SAYS_RESUME = re.compile(r"NOLONGER(?:BEING)?SUPPRESSED|SHALLRESUME|RETURNEDTONORMAL")

_AUTHOR = re.compile(r"\b(?:FROM|FM)[\s:]*([A-Z]{1,4} ?MCC|CMC)\b")
_LIST_OPENS = re.compile(r"CRITERION|RETURNED\s+TO\s+NORMAL(?:\s+FOR\s+THE\s+FOLLOWING\s+MEOLUT)?")
_LIST_CLOSES = re.compile(r"THE\s+(?:CORRESPONDING|ASSOCIATED)|WEB\s*SITE|REGARDS")
_PERFORMANCE = re.compile(r"(?:THE\s+)?PERFORMANCE|SINGLE[\s-]*BURST|\bR\s*\.?\s*5\b")
_WITH_SATELLITE = re.compile(r"\bSAT(?:ELLITE)?S?\b")
_LUT_ID = re.compile(r"(?<![0-9])[0-9]{4}(?![0-9])")
_TAIL = re.compile(r"(?:\s+-?\s*2\s*[.)].*|\s+ETC\b.*|\W+)\Z", re.S)


class UnreadableError(Exception):
    """The text names what could not be read."""


@value
class Order:
    suppress: bool
    sources: tuple[tuple[str, int | None], ...]


def is_about_accuracy(text: str) -> bool:
    plain = _plain(text)
    return all(
        re.search(each, plain) for each in ("[LM]EOLUT", "ACCURACY", "CONFORMITY|SUPPRESS|RESUME")
    )


def author(text: str) -> str | None:
    """The MCC on the FROM line, if there is such a line. Raises UnreadableError."""
    heading = text.upper().partition("ADVISED")[0]
    if match := _AUTHOR.search(heading):
        return match[1].replace(" ", "")
    if re.search(r"\b(?:FROM|FM)\s*:", heading):
        raise UnreadableError("FROM line")
    return None


def read(text: str, settings: Settings) -> Order:
    """Raises UnreadableError."""
    plain = _plain(text)
    subjects = _SUBJECT.findall(plain)
    if len(subjects) != 1:
        raise UnreadableError("subject")
    kind, non, colour = subjects[0]
    says = {True} if _SAYS_SUPPRESS.search(plain) else set()
    if _SAYS_RESUME.search(plain) or not non or colour == "YELLOW":
        says.add(False)
    if non and (kind == "LEO" or colour == "RED"):
        says.add(True)
    if len(says) != 1:
        raise UnreadableError("order to suppress or resume")
    sources = (_source(entry, kind, settings) for entry in _entries(text, kind))
    return Order(says.pop(), tuple(dict.fromkeys(sources)))


def _entries(text: str, kind: str) -> list[str]:
    words = re.sub(r"[<>\[\]]", " ", text.upper())
    words = re.sub(rf"\b{kind}[\s-]*LUT", f"{kind}LUT", words)
    opening = _LIST_OPENS.search(words)
    listing = _LIST_CLOSES.split(words[opening.end() :])[0] if opening else ""
    last_part = _WITH_SATELLITE if kind == "LEO" else _LUT_ID
    entries, name = [], ""
    for piece in listing.split(f"{kind}LUT")[1:]:
        # The word may also be part of a name, as in LEOLUT FRENCH LEOLUT 2271.
        if "\n" in piece or last_part.search(piece):
            entries.append(name + piece)
            name = ""
        else:
            name += piece
    if name or not entries:
        raise UnreadableError("list of LUTs")
    return entries


def _source(entry: str, kind: str, settings: Settings) -> tuple[str, int | None]:
    name, *rest = _WITH_SATELLITE.split(_PERFORMANCE.split(entry)[0])
    ids = _LUT_ID.findall(name)
    if len(set(ids)) != 1:
        raise UnreadableError("list of LUTs")
    if kind == "MEO":
        return ids[0], None
    words = _TAIL.sub("", rest[0]).strip(":( \n") if len(rest) == 1 else ""
    # Of two satellites in one entry, only the first would be read.
    several = re.search(r"[,&/]|\bAND\b", words)
    if several or not (satellite := satellite_names.named(words, settings)):
        raise UnreadableError("satellite")
    return ids[0], satellite


def _plain(text: str) -> str:
    return re.sub("[^A-Z0-9]", "", text.upper())
