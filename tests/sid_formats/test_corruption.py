import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sid_formats import FormatError, decode_text, split_messages
from tests.sid_formats.samples import DOPPLER, FORMATS, NARRATIVE, ORBITS, SGB_DOA, changed
from tests.support.sizes import size


def refusal(text):
    with pytest.raises(FormatError) as raised:
        FORMATS.parse(text)
    return raised.value


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r\r\n", "\r"])
@pytest.mark.parametrize(
    ("text", "old", "new", "line", "field"),
    [
        # A.001 4.2.1.1.1 a: a field is missing.
        (DOPPLER, "/0000/14", "/0000", 4, "MF 21"),
        (DOPPLER, "/11.250", "", 4, "MF 17"),
        (DOPPLER, "/11.250", "/", 4, "MF 17"),
        (DOPPLER, "/ABCDEF0123456789ABCDEF01234567\n", "", 5, "MF 23"),
        (DOPPLER, "/LASSIT\n", "", 8, None),
        (DOPPLER, "/ENDMSG\n", "", 8, None),
        (SGB_DOA, " 227617", "", 10, "MF 93"),
        # b: its size is wrong.
        (DOPPLER, "/00417", "/0417", 1, "MF 1"),
        (DOPPLER, "01234567\n", "0123456\n", 5, "MF 23"),
        (DOPPLER, "01234567\n", "012345678\n", 5, "MF 23"),
        (DOPPLER, "-021.250", "-21.250", 7, "MF 26"),
        (SGB_DOA, "317 000", "317 000 000", 8, "MF 83"),
        # c: a numeric field holds something else.
        (DOPPLER, "/125/", "/12S/", 2, "MF 4"),
        (DOPPLER, "+45.125", "+4O.125", 6, "MF 25"),
        (DOPPLER, "+45.125", "+4\u0665.125", 6, "MF 25"),
        (DOPPLER, "/ABCDEF", "/ABCD\ufb00", 5, "MF 23"),
        (SGB_DOA, "227617", "22761X", 10, "MF 93"),
        (SGB_DOA, "1414 31", "14I4 31", 3, "MF 14b"),
        # d: a space or a point is out of place.
        (DOPPLER, "+45.125", "+451.25", 6, "MF 25"),
        (DOPPLER, "059 1403", "0591 403", 3, "MF 14"),
        (DOPPLER, "001.2 -00", "001.2  -00", 3, "MF 13"),
        (DOPPLER, "/87/", "/87 /", 6, "MF 28"),
        # Something is there that should not be.
        (DOPPLER, "/3/11", "3/11", 4, "MF 16"),
        (DOPPLER, "001.9\n", "001.9/7\n", 7, None),
        (DOPPLER, "/ENDMSG\n", "/ENDMSG\nMORE\n", 10, None),
        # The count disagrees with the solutions.
        (DOPPLER, "013/01", "013/02", 2, "MF 8"),
        (DOPPLER, "013/01", "013/00", 2, "MF 8"),
        (DOPPLER, "/LASSIT", "\n".join(DOPPLER.split("\n")[2:8]), 2, "MF 8"),
        (DOPPLER, "\n".join(DOPPLER.split("\n")[1:7]), "/122/2270/013/00", 2, "MF 10"),
    ],
)
def test_corruption_is_named_by_line_and_field(text, old, new, line, field, line_end):
    error = refusal(changed(text, old, new).replace("\n", line_end))
    assert (error.line, error.field) == (line, field)


def test_a_refusal_says_what_was_expected_and_who_sent_it():
    error = refusal("\n\n" + changed(DOPPLER, "+45.125", "+45,125"))
    assert str(error) == "Line 8, MF 25: expected the A latitude as snn.nnn, found '+45,125'."
    assert (error.sit, error.sender) == (125, "2271")
    copy = pickle.loads(pickle.dumps(error))
    assert (str(copy), copy.sit) == (str(error), 125)


@pytest.mark.parametrize(
    ("text", "sit", "sender"),
    [
        ("", None, None),
        (DOPPLER[:25], None, "2271"),
        (changed(DOPPLER, "00417", "417"), 125, "2271"),
        (changed(DOPPLER, "0/2271/", "0/22?1/"), 125, None),
        (changed(DOPPLER, "/125/", "/1255/"), None, "2271"),
    ],
)
def test_the_envelope_is_reported_as_far_as_it_can_be_read(text, sit, sender):
    error = refusal(text)
    assert (error.sit, error.sender) == (sit, sender)


@pytest.mark.parametrize("text", [DOPPLER, SGB_DOA, NARRATIVE, ORBITS])
def test_a_message_cut_anywhere_is_refused(text):
    for length in range(len(text) - 1):
        assert refusal(text[:length]).line <= text[:length].count("\n") + 1


@pytest.mark.parametrize("text", [DOPPLER, SGB_DOA])
@pytest.mark.parametrize(
    "untidy",
    [
        lambda text: text.replace("\n", "\r\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: text.replace("\n", "\r\n", 3),
        lambda text: text.replace("\n", "\n\n"),
        lambda text: "\n  " + text.replace("\n", " \t\n    "),
        lambda text: text.replace("\n/", "/"),
        lambda text: text.replace(" ", "\n"),
        str.rstrip,
        str.lower,
    ],
)
def test_untidiness_is_not_corruption(text, untidy):
    assert FORMATS.parse(untidy(text)) == FORMATS.parse(text)


@settings(max_examples=size(150, thoroughly=500), deadline=None)
@given(
    text=st.sampled_from([DOPPLER, SGB_DOA, NARRATIVE, ORBITS]),
    place=st.integers(0, 500),
    length=st.integers(0, 40),
    noise=st.binary(max_size=6) | st.text("/ \r\n019.+Q²", max_size=4).map(str.encode),
)
def test_damaged_input_is_refused_or_can_be_forwarded(text, place, length, noise):
    place %= len(text)
    items = split_messages(
        decode_text(text[:place].encode() + noise + text[place + length :].encode())
    )
    assert items
    for item in items:
        try:
            message = FORMATS.parse(item)
        except FormatError as error:
            said = str(error)
        else:
            FORMATS.check(message)
            again = FORMATS.parse(FORMATS.write(message))
            assert (again.sit, again.solutions) == (message.sit, message.solutions)
            continue
        assert said.isascii()
        assert said.isprintable()


@pytest.mark.parametrize("filler", [" ", "\r", "\n", " \n", "/", "0", "/00001 00000", "\n/125/"])
@pytest.mark.parametrize("before", ["", DOPPLER[:30], DOPPLER[:60], NARRATIVE[:45]])
def test_long_runs_are_refused_in_a_short_sentence(before, filler):
    [item] = split_messages(before + filler * 300_000 + "X")
    assert len(str(refusal(item))) < 250
