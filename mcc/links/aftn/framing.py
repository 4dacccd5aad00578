"""One AFTN transmission: heading, address, origin, text and ending."""

import re
from dataclasses import dataclass

SOH, STX, ETX, VT = "\x01", "\x02", "\x03", "\x0b"
PRIORITY_ALARM = "\a" * 5
PAGE_FEED = b"\n" * 7
ADDRESSEES_A_LINE = 7

_HEADING = re.compile(
    rb"(?:\x01(?:ZCZC)?|ZCZC) *+(?P<transmission>[A-Z]{3} ?\d{3,4})?[^\r\n]*+\s++"
    rb"(?P<priority>SS|DD|FF|GG|KK)(?P<addressees>(?:\s++[A-Z]{8})++)\s++"
    rb"(?P<filed>\d{6}) ++(?P<originator>[A-Z]{8})(?![A-Z])"
    rb"(?:[^\r\n\x02/]*? MSG(?P<reference>\d{5}))?"
    rb"[^\r\n\x02]*+(?:\s*+\x02|\r*+\n|\r)",
    re.I,
)
_CHANNEL_CHECK = re.compile(
    rb"(?:\x01|ZCZC) *+[A-Z]{3} ?\d{3,4}[ \d]*+[\s\x02]++CH(?: LR [A-Z]{3} ?\d{3,4})?\s*+"
    rb"(?:\x03|NNNN)",
    re.I,
)


@dataclass(frozen=True, slots=True)
class Heading:
    transmission: str
    """The channel's letters and its sequence number."""
    priority: str
    addressees: tuple[str, ...]
    filed: str
    """The day, hour and minute."""
    originator: str
    reference: str = ""
    """Five digits that tell apart the parts of messages that were filed in the same minute."""


def write_frame(heading: Heading, text: str, *, ita2: bool, line_end: bytes) -> bytes:
    """`text` is one of those that `text.fit` gave."""
    address = "\n".join(
        " ".join(heading.addressees[start : start + ADDRESSEES_A_LINE])
        for start in range(0, len(heading.addressees), ADDRESSEES_A_LINE)
    )
    alarm = PRIORITY_ALARM if heading.priority == "SS" else ""
    reference = f" MSG{heading.reference}" if heading.reference else ""
    origin = f"{heading.filed} {heading.originator}{alarm}{reference}"
    top = f"{heading.transmission}\n{heading.priority} {address}\n{origin}\n"
    frame = f"ZCZC {top}{text}" if ita2 else f"{SOH}{top}{STX}{text}{VT}{ETX}"
    return frame.encode("ascii").replace(b"\n", line_end) + (PAGE_FEED + b"NNNN" if ita2 else b"")


def read_frame(data: bytes) -> tuple[Heading | None, bytes]:
    """The heading and the text. If no heading can be read, all of it is text. Never raises."""
    found = _HEADING.match(data)
    if not found:
        return None, data
    fields = {name: value.decode().upper() for name, value in found.groupdict(b"").items()}
    addressees = tuple(fields.pop("addressees").split())
    text = data[found.end() :].removesuffix(ETX.encode()).rstrip()
    if text[-4:].upper() == b"NNNN":
        text = text[:-4].rstrip()
    return Heading(addressees=addressees, **fields), text + b"\r\n"


def is_channel_check(data: bytes) -> bool:
    """The transmission by which a switch shows that an idle circuit works."""
    return _CHANNEL_CHECK.fullmatch(data) is not None
