import pytest
from hypothesis import given
from hypothesis import strategies as st

from mcc.beacon import (
    BeaconTextError,
    Identity,
    Kind,
    Status,
    decode,
    rls_listening_minute,
    with_frame_sync,
)
from tests.beacon import examples as ex
from tests.beacon.bit_editing import edited, flipped

LONG = [ex.MARITIME, ex.SERIAL, ex.STANDARD, ex.NATIONAL, ex.RLS, ex.ELT_DT, ex.CANCELLATION]


@pytest.mark.parametrize(
    ("message", "hex_id", "kind", "position", "uncertainty"),
    [
        (ex.STANDARD, "2DC4000000FFBFF", Kind.EPIRB, (38.9956, -76.8511), 1800),
        (ex.NATIONAL, "2DD60000BF81FE0", Kind.PLB, (36.76, 3.08), 240),
        (ex.RLS, "1C1A132002BFDFF", Kind.ELT, (27.7633, 0), 900),
        (ex.ELT_DT, "1C72091A2B3FDFF", Kind.ELT_DT, (42.9544, 1.3644), 900),
    ],
)
def test_worked_location_examples(message, hex_id, kind, position, uncertainty):
    beacon = decode(message)
    assert (beacon.generation, beacon.hex_id, beacon.kind) == (1, hex_id, kind)
    assert beacon.is_rls == (message == ex.RLS)
    fine = beacon.position
    assert (fine.latitude, fine.longitude) == pytest.approx(position, abs=5e-5)
    assert (fine.refined, fine.uncertainty_seconds) == (True, 2)

    for unconfirmed in (decode(message[:22] + "FFFFFFFF"), decode(message[:22])):
        coarse = unconfirmed.position
        assert (unconfirmed.hex_id, unconfirmed.pdf2_usable) == (hex_id, False)
        assert (coarse.latitude, coarse.longitude) == fine.coarse
        assert (coarse.refined, coarse.uncertainty_seconds) == (False, uncertainty)
        assert unconfirmed.status == Status()


@pytest.mark.parametrize(
    "text",
    [
        "56E6804002202009655250",
        "56e6804002202009655250",
        "FFFE2F56E6804002202009655250",
        "56E680400220200965525083E0F00E",
        "FFFE2F56E6804002202009655250FFFFFFFF",
    ],
)
def test_worked_short_example_in_every_form(text):
    beacon = decode(text, correct=True)
    assert (beacon.hex_id, beacon.country_code) == ("ADCD00800440401", 366)
    assert beacon.identity.float_free
    assert beacon.status == Status(homing="121.5", activation="AUTOMATIC OR MANUAL")
    assert (beacon.faults, beacon.notes, beacon.position) == ((), (), None)


def test_worked_user_location_example():
    message = edited(ex.SERIAL, {107: "1 0 0101011 1000 0 00000001 0111"})
    assert message.endswith("151")
    position = decode(message).position
    assert (position.latitude, position.longitude) == pytest.approx((43 + 32 / 60, 1 + 28 / 60))
    assert (position.refined, position.coarse, position.uncertainty_seconds) == (True, None, 120)


def test_an_id_says_nothing_of_the_bits_that_it_lacks():
    beacon = decode("1C1A132002BFDFF")
    assert (beacon.faults, beacon.notes, beacon.status) == ((), (), Status())
    assert beacon.identity == Identity(tac=2153, serial=5)
    assert decode("ADCD00800440401").status == Status(homing="121.5")


def test_an_offset_can_cross_the_equator():
    message = edited(ex.STANDARD, {65: "1 000000000", 113: "0 00011 0000"})
    assert decode(message).position.latitude == pytest.approx(3 / 60)


def test_cancellation():
    beacon = decode(ex.CANCELLATION)
    assert (beacon.valid, beacon.is_cancellation, beacon.is_test) == (True, True, True)
    assert (beacon.hex_id, beacon.position, beacon.status) == ("1C720000003FDFF", None, Status())
    assert not beacon.is_incomplete_cancellation


def test_an_incomplete_cancellation_is_valid_but_cancels_nothing():
    beacon = decode(ex.CANCELLATION[:22] + "FFFFFFFF")
    assert (beacon.valid, beacon.hex_id, beacon.position) == (True, "1C720000003FDFF", None)
    assert (beacon.is_cancellation, beacon.is_incomplete_cancellation) == (False, True)
    assert not decode(ex.ELT_DT[:22] + "FFFFFFFF").is_incomplete_cancellation


def test_no_damaged_message_is_a_cancellation():
    assert not any(decode(flipped(ex.CANCELLATION, n)).is_cancellation for n in range(25, 145))
    assert not decode(edited(ex.CANCELLATION, {37: "1101", 52: "1"})).is_cancellation


@pytest.mark.parametrize(
    ("text", "normal", "self_test"),
    [
        (ex.STANDARD, True, False),
        ("FFFE2F" + ex.STANDARD, True, False),
        ("00002F" + ex.STANDARD, True, False),
        ("FFFED0" + ex.STANDARD, False, True),
        ("FFFF2F" + ex.STANDARD, False, False),
        ("FFFED056E6804002202009655250", False, True),
    ],
)
def test_frame_synchronisation(text, normal, self_test):
    beacon = decode(text)
    assert (beacon.valid, beacon.normal_mode, beacon.is_self_test) == (True, normal, self_test)


def test_adding_frame_synchronisation():
    assert with_frame_sync(ex.RLS) == "FFFE2F" + ex.RLS
    assert with_frame_sync(ex.RLS, self_test=True) == "FFFED0" + ex.RLS


@pytest.mark.parametrize(
    ("hex_id", "minute"),
    [("193BFCE031BFDFF", 52), ("9934039823D8000", 7), ("9934039823D8000FFFFFFFF", 7)],
)
def test_rls_listening_minute(hex_id, minute):
    assert rls_listening_minute(hex_id) == minute


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "not 0"),
        (ex.RLS[:-1], "not 29"),
        *((f"ADCD0{odd}800440401", "Character 6") for odd in "O_ \n\u0660"),
        ("-DCD00800440401", "Character 1"),
        ("0xCD00800440401", "Character 2"),
    ],
)
def test_bad_text_is_refused(text, words):
    with pytest.raises(BeaconTextError, match=words):
        decode(text)


@given(
    st.sampled_from(LONG),
    st.sets(st.integers(25, 106), max_size=3),
    st.sets(st.integers(107, 144), max_size=2),
)
def test_errors_up_to_the_limit_are_corrected(message, first_field, second_field):
    wrong = sorted(first_field | second_field)
    mended, sent = decode(flipped(message, *wrong), correct=True), decode(message)
    assert mended.corrected_bits == tuple(wrong)
    for name in ("hex_id", "valid", "position", "identity", "status", "is_cancellation"):
        assert getattr(mended, name) == getattr(sent, name)


@pytest.mark.parametrize("filler", ["FFFFFFFF", "00000000"])
def test_filler_is_never_corrected_into_a_position(filler):
    for bits_107_to_112 in range(1, 64):
        message = edited(ex.RLS, {107: f"{bits_107_to_112:06b}"})[:22] + filler
        beacon = decode(message, correct=True)
        assert (beacon.corrected_bits, beacon.pdf2_usable) == ((), False)


def test_an_orbitography_pdf2_is_not_corrected():
    beacon = decode(flipped(edited(ex.ORBITOGRAPHY, {}), 120), correct=True)
    assert (beacon.kind, beacon.corrected_bits, beacon.notes) == (Kind.SYSTEM, (), ())


def check_consistent(beacon):
    assert len(beacon.hex_id) == len(beacon.defaulted_id) == 15
    assert isinstance(beacon.identity, Identity)
    assert isinstance(beacon.status, Status)
    assert all(sentence.endswith(".") for sentence in beacon.faults + beacon.notes)
    if position := beacon.position:
        assert beacon.valid
        assert abs(position.latitude) <= 90
        assert abs(position.longitude) <= 180


@given(st.binary(min_size=18, max_size=18), st.sampled_from([15, 22, 28, 30, 36]), st.booleans())
def test_any_bits_decode(data, digits, correct):
    check_consistent(decode(data.hex()[:digits], correct=correct))


@given(st.binary(min_size=15, max_size=15))
def test_any_bits_with_good_parity_decode_in_every_protocol(data):
    for code in range(64):
        change = {26: f"{code >> 5}{366:010b}{code & 31:05b}"}
        check_consistent(decode(edited(data.hex(), change)))
