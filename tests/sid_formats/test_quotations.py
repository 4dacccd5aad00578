from dataclasses import replace
from itertools import product

import pytest

from sid_formats import FormatError, Verbatim, split_messages
from tests.sid_formats.samples import DOPPLER, FORMATS, NARRATIVE, ORBITS, SGB_DOA, changed


def quoting(quoted):
    return changed(NARRATIVE, "/REGARDS", f"YOU SENT\n{quoted}PLEASE CHECK")


def first_lines(text, count):
    return "".join(text.splitlines(keepends=True)[:count])


def sits(text):
    results = []
    for item in split_messages(text):
        try:
            results.append(FORMATS.parse(item).sit)
        except FormatError:
            results.append(None)
    return results


QUOTED = [
    first_lines(DOPPLER, 2),
    first_lines(DOPPLER, 2) + first_lines(SGB_DOA, 2),
    first_lines(NARRATIVE, 2),
    first_lines(ORBITS, 5),
    first_lines(NARRATIVE, 7),
    DOPPLER,
    DOPPLER.partition("\n")[2],
    DOPPLER + SGB_DOA + ORBITS,
    "".join(f"  {line}\n" for line in DOPPLER.splitlines()),
    NARRATIVE,
    quoting(DOPPLER),
]
COMMAND = changed(NARRATIVE, "/915/", "/425/")


@pytest.mark.parametrize("quoted", QUOTED)
@pytest.mark.parametrize("line_end", ["\n", "\r\r\n"])
def test_a_narrative_that_quotes_stays_whole(quoted, line_end):
    text = (SGB_DOA + quoting(quoted) + DOPPLER + NARRATIVE).replace("\n", line_end)
    assert sits(text) == [345, 915, 125, 915]
    assert FORMATS.parse(split_messages(text)[1]).text.endswith(f"{quoted}PLEASE CHECK")


FOLLOWERS = [
    (DOPPLER, 125),
    (NARRATIVE, 915),
    (COMMAND, 425),
    (quoting(SGB_DOA), 915),
    (changed(NARRATIVE, "QQQQ\n", ""), 915),
    (changed(changed(NARRATIVE, "/TO:", "TO:"), "00419", "00420"), 915),
]


@pytest.mark.parametrize("lines", [2, 3, 6, 7, 8])
def test_a_truncated_narrative_swallows_nothing_whatever_follows(lines):
    for following in product(FOLLOWERS, repeat=3):
        texts, expected = zip(*following, strict=True)
        assert sits(first_lines(NARRATIVE, lines) + "".join(texts)) == [None, *expected]


@pytest.mark.parametrize(
    ("old", "new"), [("/00419", "/0O419"), ("/915/", "/9I5/"), ("/TO:", "TO:")]
)
def test_a_later_damaged_narrative_does_not_close_a_truncated_one(old, new):
    text = first_lines(NARRATIVE, 4) + DOPPLER + changed(NARRATIVE, old, new)
    assert sits(text)[:2] == [None, 125]


def test_a_forwarded_narrative_keeps_its_lines():
    text = f"{'1' * 69}\n  ops@example.org  \n\n{'LONG ' * 20}"
    written = FORMATS.write(replace(FORMATS.parse(NARRATIVE), text=Verbatim(text)))
    assert f"/915/3660\n/\n{text}\nQQQQ\n" in written


@pytest.mark.parametrize("quoted", [DOPPLER, NARRATIVE.lower()])
def test_a_forwarded_quotation_cannot_be_taken_for_framing(quoted):
    message = FORMATS.parse(quoting(quoted))
    written = FORMATS.write(replace(message, text=Verbatim(message.text)))
    assert [written.upper().count(word) for word in ("QQQQ", "/ENDMSG")] == [1, 1]
    assert written.replace(" ", "") == quoting(quoted).replace(" ", "")
