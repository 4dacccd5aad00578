"""The AFTN link: bytes as they come from a circuit, and the same bytes as a text to be sent."""

import re
from collections.abc import Iterable, Iterator
from random import Random

from mcc.links.aftn.cutter import Cutter, Piece
from mcc.links.aftn.framing import Heading, is_channel_check, read_frame, write_frame
from mcc.links.aftn.parts import Assembler, as_part
from mcc.links.aftn.text import LONGEST_TEXT, fit

HEADING = Heading("ABC001", "SS", ("LFIAZSZX",), "101200", "EGQPZSZX", "00001")
NARRATIVE = "/00001 00000/2320/25 069 1200\n/915/2270\n/HELLO\nQQQQ\n/LASSIT\n/ENDMSG\n"
SIGNALS = (
    *(b"\x01", b"\x02", b"\x03", b"\x0b", b"\0", b"\r\n", b"\r\r\n", b"\n", b"ZCZC", b"NNNN"),
    *(b"+:+:", b",,,,", b" MSG00002", b"\nCH\n", b"\n5. REMARKS: NIL\n", b"\xef\xbb\xbf"),
    *(b"\n// END PART %s //\n" % each for each in (b"00", b"01", b"02", b"01/01", b"02/03")),
)


def seeds() -> Iterator[bytes]:
    texts = (NARRATIVE, "ONE\n//END PART 01//", "TWO\n//END PART 02/02//")
    for ita2 in (False, True):
        yield b"".join(write_frame(HEADING, text, ita2=ita2, line_end=b"\r\n") for text in texts)
    yield b"ZCZC ABC002 101200\r\nCH\r\nNNNN"
    yield b"1. DISTRESS\n  2. REMARKS: NIL\n" * 60


def mutate(data: bytes, random: Random) -> bytes:
    start, end = sorted(random.randint(0, len(data)) for _ in range(2))
    piece = random.choice(SIGNALS) if random.random() < 0.8 else data[start:end]
    at = random.randint(0, len(data))
    return data[:at] + piece + data[at + random.choice((0, 0, len(piece))) :]


def take(data: bytes) -> None:
    at_once, in_two, half = Cutter(1000), Cutter(1000), len(data) // 2
    pieces = [*at_once.feed(data), *at_once.flush()]
    assert pieces == [*in_two.feed(data[:half]), *in_two.feed(data[half:]), *in_two.flush()]
    _texts(pieces)
    _send_and_receive(data.decode("ascii", "replace") + "END\n", ita2=len(data) % 2 == 1)


def _texts(pieces: Iterable[Piece]) -> list[bytes]:
    """As the link's receiver reads them. No part may vanish."""
    assembler, texts, parts, messages = Assembler(patience=1), [], [], []
    for piece in pieces:
        heading, text = read_frame(piece.data)
        if heading and (part := as_part(heading, text, piece.data)):
            parts.append(part)
            messages += assembler.add(part, now=0)
        elif not is_channel_check(piece.data):
            texts.append(text)
    messages += assembler.overdue(now=2)
    assert {p.text for p in parts} == {p.text for each in messages for p in each.in_order()}
    return texts + [b"".join(part.text for part in each.in_order()) for each in messages]


def _send_and_receive(text: str, ita2: bool) -> None:
    """Whatever it holds, it arrives as one message with all its letters and digits."""
    parts = fit(text, ita2=ita2, line_end=2, is_sit_185=False)
    assert all(len(part) + part.count("\n") <= LONGEST_TEXT for part in parts)
    sent = b"".join(write_frame(HEADING, part, ita2=ita2, line_end=b"\r\n") for part in parts)
    (received,) = _texts(Cutter(65536).feed(sent))
    assert _letters(received) == _letters(text.encode("ascii", "ignore"))


def _letters(text: bytes) -> bytes:
    return re.sub(rb"[^A-Z0-9]+", b"", text.upper())
