import re
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sid_formats import FormatError, split_messages
from tests.sid_formats.samples import DOPPLER, FORMATS, NARRATIVE, changed
from tests.support.outside import outside
from tests.support.sizes import size

TEXT = "TO: USMCC\n    LUT 2271 IS DOWN FROM 28/02 1500 UTC\n\n/REGARDS"
MESSAGE = FORMATS.parse(NARRATIVE)


def as_received(text, sit=915):
    return FORMATS.parse(FORMATS.write(replace(MESSAGE, sit=sit, text=text))).text


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("QQQQ\n", ""),
        ("/LASSIT\n", ""),
        ("QQQQ\n/LASSIT\n", "\n"),
        ("/TO:", "\nTO:"),
        ("/3660\n", "/3660  \n\n"),
        ("/3660\n", "/3660"),
        ("QQQQ\n/LASSIT\n/ENDMSG\n", "\n qqqq  \n\n /lassit \n\n /endmsg"),
    ],
)
def test_what_the_standards_examples_omit_is_accepted_and_restored(old, new):
    message = FORMATS.parse(changed(NARRATIVE, old, new))
    assert message.text == TEXT
    assert FORMATS.write(message) == NARRATIVE


def test_a_narrative_without_text_is_corrupt():
    with pytest.raises(FormatError, match="MF 41"):
        FORMATS.parse(changed(NARRATIVE, f"/{TEXT}\n", ""))


@pytest.mark.parametrize("gap", ["\n", ""])
def test_registration_data_names_its_beacon(gap):
    message = FORMATS.parse(changed(NARRATIVE, "/915/3660", f"/925/3660{gap}/ABCDEF012345678"))
    assert (message.header["hex_id"], message.text) == ("ABCDEF012345678", TEXT)


@pytest.mark.parametrize("opening", ["/\n", "/", ""])
def test_sit_185_is_written_below_a_lone_slash(opening):
    text = changed(NARRATIVE, "/915/3660\n/", f"/185/RCFR\n{opening}")
    message = FORMATS.parse(text)
    assert message.text == TEXT
    assert FORMATS.write(message).splitlines()[1:4] == ["/185/RCFR", "/", "TO: USMCC"]


@pytest.mark.parametrize("name", ["eltdt_5.1.CMCC.txt", "185_6section_doppler.txt"])
def test_real_narratives_are_written_back_the_same(name):
    text = outside(f"sit-out/{name}").read_text()
    assert FORMATS.write(FORMATS.parse(text)) == text.replace("@", "(AT)")


@pytest.mark.parametrize(
    ("text", "sent"),
    [
        ("ops@example.org", "OPS(AT)EXAMPLE.ORG"),
        ("50% or 60 %.", "50 PERCENT OR 60 PERCENT."),
        ("Bodø, Málaga, Straße, Re\u0301union", "BODO, MALAGA, STRASSE, REUNION"),
        ("a\r\r\nb\rc\x1b\n\n", "A\nB\nC?"),
        ("東京", "??"),
        ("A" * 68, "A" * 68),
        ("A" * 69, "A" * 68 + "\nA"),
        ("X\n    " + "WORD " * 14, "X\n    " + "WORD " * 12 + "WORD\n    WORD"),
    ],
)
def test_text_is_made_fit_to_send(text, sent):
    assert as_received(text) == sent


FRAGMENTS = ["QQ", "q", "NN", "ñ", "ZC", "/", "\\", "LASSIT", "endmsg", "\n", "\r", " ", "\u0301"]
FRAGMENTS += ["X" * 66, " " * 66, DOPPLER, DOPPLER[1:]]


@settings(max_examples=size(150, thoroughly=500), deadline=None)
@given(
    pieces=st.lists(st.sampled_from(FRAGMENTS) | st.text(max_size=5), max_size=12),
    sit=st.sampled_from([185, 915]),
)
def test_no_text_can_forge_framing(pieces, sit):
    written = FORMATS.write(replace(MESSAGE, sit=sit, text="".join(pieces)))
    assert re.fullmatch(r"([A-Z0-9 ?:().,'=/+-]{0,69}\n)+", written)
    counts = [written.count(word) for word in ("QQQQ", "/LASSIT", "/ENDMSG", "ZCZC", "NNNN")]
    assert counts == [1, 1, 1, 0, 0]
    assert len(re.findall(r"/\d{5} \d{5}/", written)) == 1
    assert split_messages(written) == [written]
    assert FORMATS.parse(written).sit == sit


@given(st.text("AB1 \n", max_size=400))
def test_wrapping_loses_nothing(text):
    long_lines = text.replace("A", "A" * 30).replace("1", " " * 30)
    assert "".join(as_received(long_lines).split()) == "".join(long_lines.split())
