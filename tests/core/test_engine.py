import pytest
from hypothesis import given
from hypothesis import strategies as st

from mcc.core import MemoryState
from mcc.core.state import MESSAGE_NUMBERS
from mcc.settings import BadSettingError
from tests.support.desk import (
    FRANCE,
    GREECE,
    ITALY,
    START,
    Desk,
    doppler,
    epirb,
    meosar,
    plain,
    text_to,
)

SAMPLES = [doppler(epirb(FRANCE), FRANCE, ITALY), meosar(epirb(), ITALY), plain(epirb(FRANCE))]
CORE = Desk().core


def test_numbers_count_for_each_destination_and_go_round():
    desk = Desk()
    desk.state.apply({(MESSAGE_NUMBERS, "ITMCC"): 99_998})
    decisions = [desk.take(doppler(epirb(serial=n), ITALY, GREECE)) for n in range(3)]
    headers = {to: [text_to(each, to)[:12] for each in decisions] for to in ("ITMCC", "GRMCC")}
    assert headers == {
        "ITMCC": ["/99999 00000", "/00001 00000", "/00002 00000"],
        "GRMCC": ["/00001 00000", "/00002 00000", "/00003 00000"],
    }


@pytest.mark.parametrize(
    ("text", "marks"),
    [
        (doppler(epirb(), ITALY, GREECE), {"/+000/+43": "/+247/+43", "/+000/+39": "/+240/+39"}),
        (meosar(epirb(), ITALY, mark="+"), {"/+000/+43": "/-247/+43"}),
        (plain(epirb(ITALY)), {}),
    ],
)
def test_a_forwarded_solution_changes_only_in_mf_24(text, marks):
    forwarded = text_to(Desk().take(text), "ITMCC").splitlines()
    for received, written in marks.items():
        text = text.replace(received, written)
    assert forwarded[0] == "/00001 00000/2270/25 069 1201"
    assert forwarded[1:] == text.replace("/2270/", "/2470/").splitlines()[1:]


def test_processing_changes_no_state_by_itself():
    state = MemoryState()
    first, second = (CORE.process(SAMPLES[0], START, state) for _ in range(2))
    assert first.decisions[0].sent
    assert first == second


@pytest.mark.parametrize("settings", [("XMCC",), ("FMCC", "destinations.SPOC-XX.layout=sections")])
def test_an_unknown_name_is_refused_by_its_key(settings):
    with pytest.raises(BadSettingError, match=r"^(mcc|destinations\.SPOC-XX): expected"):
        Desk(*settings)


@given(st.sampled_from(SAMPLES), st.lists(st.tuples(st.integers(0, 999), st.integers(0, 9))))
def test_any_digits_in_a_well_formed_alert_get_a_reasoned_decision(text, edits):
    characters = list(text)
    digits = [index for index, character in enumerate(text) if character.isdigit()]
    for place, digit in edits:
        characters[digits[place % len(digits)]] = str(digit)
    decisions = CORE.process("".join(characters), START, MemoryState()).decisions
    assert decisions
    assert all(decision.reason for decision in decisions)
