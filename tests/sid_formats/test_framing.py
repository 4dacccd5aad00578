import pytest

from sid_formats import FormatError, decode_text, split_messages
from tests.sid_formats.samples import DOPPLER, FORMATS, NARRATIVE, SGB_DOA, changed


def outcomes(text):
    """For each item its SIT number, or the line and field of its refusal."""
    results = []
    for item in split_messages(text):
        try:
            results.append(FORMATS.parse(item).sit)
        except FormatError as error:
            results.append((error.line, error.field))
    return results


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("padding", [b"", b"\0" * 8])
def test_unicode_encodings(mark, encoding, padding):
    text = changed(NARRATIVE, "USMCC", "MÉTÉO")
    decoded = decode_text((mark + text).encode(encoding) + padding)
    assert decoded == text


@pytest.mark.parametrize(
    "data",
    [
        DOPPLER.encode() + b"\x1a",
        b"\0\0\0" + DOPPLER.encode() + b"\0" * 999,
        DOPPLER.replace(" ", "\xa0").encode(),
        DOPPLER.replace(" ", "\xa0").encode("cp1252"),
        DOPPLER.replace("-", "\u2212").encode(),
    ],
)
def test_what_editors_and_lines_add_is_removed(data):
    assert decode_text(data) == DOPPLER


def test_files_in_different_encodings_can_be_joined():
    data = DOPPLER.encode("utf-16") + SGB_DOA.encode() + NARRATIVE.encode("utf-8-sig")
    assert outcomes(decode_text(data)) == [125, 345, 915]


def test_stray_bytes_do_not_lose_a_narrative():
    data = NARRATIVE.encode().replace(b"USMCC", b"CAF\xc9 \x81\xff")
    assert FORMATS.parse(decode_text(data)).text.startswith("TO: CAFÉ \ufffdÿ\n")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("", ""),
        ("Subject: test\n// saved copy\n\n", "-- \nSent by the duty officer\n"),
        ("ZCZC ABC123\r\r\nSS LFIAZSZX\r\r\n281412 KZDCZSZA\r\r\n", "\n\n\nNNNN\r\r\n"),
        ("\x01ABC123\r\nSS LFIAZSZX\r\n281412 KZDCZSZA\r\n\x02", "\x0b\x03"),
    ],
)
@pytest.mark.parametrize("ending", ["\n", ""])
def test_headings_and_envelopes_are_dropped(before, after, ending):
    messages = [DOPPLER, NARRATIVE, SGB_DOA]
    text = "".join(before + message.rstrip() + ending + after for message in messages)
    assert split_messages(text) == messages


def test_messages_joined_without_a_line_end_are_parted():
    assert outcomes((NARRATIVE.rstrip() + DOPPLER.rstrip()).lower() * 2) == [915, 125, 915, 125]


@pytest.mark.parametrize("text", ["", "\n\n", "Dear colleagues,\nno SIT today.\n"])
def test_text_without_a_sit_is_one_item(text):
    assert split_messages(text) == [text]


@pytest.mark.parametrize("first", [DOPPLER, NARRATIVE])
def test_a_truncated_message_does_not_take_the_next_with_it(first):
    for length in range(2, len(first) - 1):
        refused, whole = outcomes(first[:length] + SGB_DOA)
        assert isinstance(refused, tuple)
        assert whole == 345


def test_a_damaged_first_line_does_not_hide_a_message():
    text = DOPPLER + "HEADING\n" + SGB_DOA[1:] + NARRATIVE
    assert outcomes(text) == [125, (11, "MF 1"), 915]


def test_a_message_that_lost_its_start_is_refused_and_not_dropped():
    headless = "\n".join(SGB_DOA.split("\n")[3:])
    assert outcomes(DOPPLER + headless) == [125, (10, "MF 1")]


def test_a_truncated_narrative_does_not_swallow_a_damaged_alert():
    alert = changed(DOPPLER, "059 1412", "059 14I2")
    assert outcomes(NARRATIVE[:49] + "\n" + alert) == [(3, None), (4, "MF 3")]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r\r\n", "\r"])
def test_errors_count_the_lines_of_the_file(line_end):
    text = "HEADING\n\n" + SGB_DOA + "\n" + changed(DOPPLER, "+45.125", "+45")
    assert outcomes(text.replace("\n", line_end)) == [345, (2 + 12 + 1 + 6, "MF 25")]


@pytest.mark.parametrize("line", ["/00007 00000/3660/25 059 1300", "/ENDMSG WAS MISSING"])
def test_a_narrative_may_cite_another_message(line):
    [item] = split_messages(changed(NARRATIVE, "/REGARDS", line))
    assert FORMATS.parse(item).text.endswith(line)


@pytest.mark.parametrize("first", [NARRATIVE, NARRATIVE[:60]])
def test_parse_does_not_bury_an_alert_in_a_narrative(first):
    with pytest.raises(FormatError):
        FORMATS.parse(first + DOPPLER)
