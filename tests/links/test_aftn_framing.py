import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mcc.links.aftn import parts
from mcc.links.aftn.cutter import Cutter, Piece
from mcc.links.aftn.framing import Heading, is_channel_check, read_frame, write_frame
from mcc.links.aftn.parts import Assembler, as_part
from mcc.links.aftn.text import fit
from tests.support.outside import outside
from tests.support.sizes import size

HEADING = Heading("MCA007", "SS", ("LFPWYCYX", "EGQPZSZX"), "101201", "LFIAZSZX")
ITA2 = (
    b"ZCZC MCA007\r\nSS LFPWYCYX EGQPZSZX\r\n101201 LFIAZSZX\a\a\a\a\a\r\nA\r\n\n\n\n\n\n\n\nNNNN"
)
IA5 = b"\x01MCA007\r\nSS LFPWYCYX EGQPZSZX\r\n101201 LFIAZSZX\a\a\a\a\a\r\n\x02A\r\n\x0b\x03"

WORDS = [
    *"ZCNn/\x01\x02\x03\x0b\0\r\n ßÉ,",
    "ZCZC",
    "NNNN",
    "+:+:",
    "\n// END PART 01 //",
    "X" * 900,
]
texts = st.lists(st.sampled_from(WORDS) | st.text(max_size=5), max_size=40).map("".join)
streams = st.lists(
    st.sampled_from([ITA2, IA5, *(word.encode()[:30] for word in WORDS)]) | st.binary(max_size=5)
).map(b"".join)
fuzzed = settings(deadline=None, max_examples=size(50, thoroughly=150))


def cut(*chunks, max_bytes=65_536):
    cutter = Cutter(max_bytes)
    return [piece for chunk in chunks for piece in cutter.feed(chunk)] + cutter.flush()


def part(mark, text="A", reference=""):
    heading = Heading("", "FF", ("EGQPZSZX",), "101201", "LFIAZSZX", reference)
    data = f"{text}\r\n// END PART {mark} //\r\n".encode()
    return as_part(heading, data, data)


@pytest.mark.parametrize(("ita2", "frame"), [(True, ITA2), (False, IA5)])
def test_the_two_forms(ita2, frame):
    assert write_frame(HEADING, "A\n", ita2=ita2, line_end=b"\r\n") == frame
    assert read_frame(frame) == (HEADING, b"A\r\n")


@pytest.mark.parametrize(
    "frame",
    [
        ITA2.replace(b"\r\n", b"\r\r\n"),
        ITA2.replace(b"\r\n", b"\n").lower(),
        ITA2.replace(b"MCA007", b"MCA007 101202     ").replace(b" EGQP", b"\r\nEGQP"),
        IA5.replace(b"\a\a\a\a\a", b" 1.SVC=LFIAYFYX-"),
        ITA2.decode().encode("utf-16"),
        b"\x01" + ITA2,
    ],
)
def test_a_frame_is_read_as_it_really_comes(frame):
    ((data, _),) = cut(frame)
    heading, text = read_frame(data)
    assert (heading, text.upper()) == (HEADING, b"A\r\n")


def test_a_broken_frame_and_stray_text_are_kept_and_cost_no_other():
    stream = ITA2[:20] + IA5 + b"\r\nHELLO" + IA5[:-2] + IA5 + b"\r\n\x01" + ITA2 + ITA2
    kept = [ITA2[:20], IA5, b"\r\nHELLO", IA5[:-2], IA5, ITA2, ITA2]
    assert [piece.data for piece in cut(stream)] == kept


def test_letters_within_an_ia5_text_start_no_frame():
    frame = IA5.replace(b"\x02A", b"\x02NNNN\r\n" + ITA2)
    assert cut(frame) == [Piece(frame)]


def test_only_a_bare_channel_check_is_one():
    assert is_channel_check(b"ZCZC LPA012\r\nCH\r\n\n\nNNNN")
    assert is_channel_check(b"\x01LPA012 1220\r\n\x02CH\r\n\x0b\x03")
    assert not is_channel_check(b"ZCZC LPA012\r\nCH\r\nMAYDAY\r\nNNNN")


@fuzzed
@given(streams, st.integers(1, 40), st.integers(1, 150))
def test_any_stream_gives_the_same_pieces_in_any_chunks_and_bounded_memory(stream, step, limit):
    cutter, pieces = Cutter(limit), []
    for start in range(0, len(stream), step):
        pieces += cutter.feed(stream[start : start + step])
        assert cutter.held <= limit + 3
    assert pieces + cutter.flush() == cut(stream, max_bytes=limit)
    for piece in pieces:
        assert len(piece.data) <= limit
        heading, text = read_frame(piece.data)
        assert heading or text == piece.data


@fuzzed
@given(texts, st.booleans(), st.sampled_from([b"\n", b"\r\n", b"\r\r\n"]), st.randoms())
def test_any_text_fits_forges_nothing_and_comes_back_as_one_message(text, ita2, line_end, random):
    pages = fit(text, ita2=ita2, line_end=len(line_end), is_sit_185=False)
    for page in pages:
        assert len(page.encode("ascii").replace(b"\n", line_end)) <= 1800
        assert not re.search(r"ZCZC|NNNN|\+:\+:|,,,,|[^ -~\n]", page.upper())
    frames = [write_frame(HEADING, page, ita2=ita2, line_end=line_end) for page in pages]
    random.shuffle(frames)
    assert [piece.data for piece in cut(b"".join(frames))] == frames

    assembler, messages = Assembler(1), []
    for frame in frames:
        heading, body = read_frame(frame)
        assert heading == HEADING
        if found := as_part(heading, body, frame):
            whole = assembler.add(found, 0)
            messages += [b"".join(each.text for each in its.in_order()) for its in whole]
        else:
            messages.append(body)
    (message,) = messages
    expected = text.upper() if ita2 else text
    assert re.findall("[A-Za-z0-9]", message.decode()) == re.findall("[A-Za-z0-9]", expected)


def test_1800_characters_go_unchanged_and_one_more_does_not():
    text = ("  " + "A" * 56 + "\n") * 30
    assert fit(text, ita2=True, line_end=2, is_sit_185=False) == [text]
    assert fit(f" {text}", ita2=True, line_end=2, is_sit_185=False) == [text.replace(" ", "")]


def test_only_empty_headings_are_dropped_and_only_from_a_sit_185():
    kept = "11. HEX ID ADCD0228C500401  HOMING SIGNAL NIL\n15. OPERATIONAL INFORMATION\nLUT ID 1\n"
    empty = "7.  EMERGENCY CODE NIL\n10. NEXT PASS TIMES\nDOA - NIL\nENCODED - NIL\n"
    padding = "A" * (1799 - len(kept)) + "\n"
    text = empty + kept + padding
    assert fit(text, ita2=False, line_end=1, is_sit_185=True) == [kept + padding]
    first, last = fit(text, ita2=False, line_end=1, is_sit_185=False)
    assert first == empty + kept + "// END PART 01 //\n"
    assert last == padding + "// END PART 02/02 //\n"


def test_real_sit_185s_lose_no_line_that_says_something():
    for file in outside("sit-out").glob("*.txt"):
        text = file.read_text()
        sent = "".join(fit(text, ita2=False, line_end=40, is_sit_185=True))
        for line in filter(None, map(str.strip, text.split("\n"))):
            assert line in sent or line.endswith("NIL") or re.fullmatch(r"\d+\.[A-Z :/]+", line)


def test_the_parts_of_two_messages_are_never_joined():
    assembler = Assembler(1)
    assert assembler.add(part("01", "A", "00001"), 0) == []
    assert assembler.add(part("02/02", "B", "00002"), 0) == []
    assert assembler.add(part("01", "C"), 0) == assembler.add(part("01", "C"), 0) == []
    (displaced,) = assembler.add(part("01", "D"), 0.5)
    assert (displaced.is_whole, displaced.parts[1].text) == (False, b"C\r\n")
    assert [message.heading.reference for message in assembler.overdue(1)] == ["00001", "00002"]


def test_beyond_its_room_the_assembler_hands_over_the_oldest():
    assembler = Assembler(1)
    numbers = range(parts.HELD_PARTS + 1)
    out = [each for n in numbers for each in assembler.add(part("01", reference=f"{n:05}"), 0)]
    assert [message.heading.reference for message in out] == ["00000"]
