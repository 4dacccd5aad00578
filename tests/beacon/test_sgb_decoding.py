from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mcc.beacon import Identity, Kind, ReturnLink, RotatingField, Status, TwoWay, decode
from tests.beacon import examples as fgb
from tests.beacon.bit_editing import parity
from tests.beacon.sgb_editing import (
    CANCELLATION,
    EXAMPLE,
    EXAMPLE_ID,
    EXAMPLE_PARITY,
    GENERATOR,
    IN_FLIGHT,
    RETURN_LINK,
    edited,
    flipped,
)


@pytest.mark.parametrize("text", [EXAMPLE, EXAMPLE + EXAMPLE_PARITY])
def test_the_worked_example(text):
    beacon = decode(text)
    assert (beacon.generation, beacon.valid, beacon.kind) == (2, True, Kind.ELT)
    assert (beacon.hex_id, beacon.defaulted_id) == (EXAMPLE_ID, EXAMPLE_ID)
    assert (beacon.country_code, beacon.identity) == (201, Identity(tac=230, serial=573))
    position = beacon.position
    assert (position.latitude, position.longitude) == pytest.approx((48.79315, 69.00876), abs=1e-5)
    assert (position.refined, position.coarse) == (True, None)
    assert beacon.rotating_field == RotatingField(0, 0x04030680258)
    assert beacon.status == Status(
        homing="PRESENT",
        activation="MANUAL",
        altitude_m=432,
        battery_percent=(75, 100),
        hours_active=1,
        fix_age_minutes=6,
        hdop=(None, 1),
        vdop=(1, 2),
        gnss_status="3D",
    )


def test_an_id_says_nothing_beyond_the_identity():
    whole, short = decode("adf68e50f4b47c5d5700000"), decode("ADF68E50F4B47C5")
    assert (whole.hex_id, short.hex_id) == ("ADF68E50F4B47C5D5700000", "ADF68E50F4B47C5")
    identity = Identity(tac=41876, serial=3915, vessel_id_type="AIRCRAFT 24 BIT ADDRESS")
    assert short.identity == identity
    assert whole.identity == replace(identity, aircraft_address="7C5D57")
    for beacon in (whole, short):
        assert (beacon.generation, beacon.valid, beacon.short_id) == (2, True, "ADF68E50F4B4000")
        assert (beacon.kind, beacon.status) == (Kind.UNKNOWN, Status())
        assert (beacon.position, beacon.rotating_field) == (None, None)


def test_a_short_id_is_not_failed_for_the_bits_that_it_lacks():
    assert decode("9934039823D5000").valid
    assert not decode("9934039823D6000").valid


@pytest.mark.parametrize("text", ["1934039823D000000000000", "9930039823D000000000000"])
def test_an_id_needs_its_fixed_bits(text):
    assert (decode(text).valid, decode(text).hex_id) == (False, text)


def test_the_first_generation_has_its_own_id_and_no_rotating_field():
    beacon = decode(fgb.STANDARD)
    assert (beacon.short_id, beacon.rotating_field) == ("2DC4000000FFBFF", None)
    assert not decode(fgb.STANDARD, uncorrectable=True).valid


@pytest.mark.parametrize(("lead", "is_self_test"), [("00", 0), ("01", 0), ("10", 1), ("11", 1)])
@pytest.mark.parametrize("tail", ["", EXAMPLE_PARITY])
def test_the_first_leading_bit_marks_a_self_test(lead, is_self_test, tail):
    beacon = decode(edited({-1: lead}) + tail)
    assert (beacon.is_self_test, beacon.normal_mode) == (is_self_test, not is_self_test)
    assert (beacon.valid, beacon.hex_id) == (True, EXAMPLE_ID)


def test_flags():
    rls, test = decode(edited({41: "010"})), decode(edited({41: "101"}))
    assert (rls.is_rls, rls.is_test, rls.status.homing) == (True, False, "NONE")
    assert (test.is_rls, test.is_test, test.hex_id[:12]) == (False, True, "9934039823D8")


def test_the_kind_is_not_taken_from_the_tac():
    assert decode(edited({1: f"{65532:016b}", 138: "011"})).kind is Kind.ELT_DT
    assert decode(edited({138: "111"})).kind is Kind.SYSTEM


@pytest.mark.parametrize(
    ("changes", "values"),
    [
        (
            [{159: "1" * 35 + "00 111 00"}],
            {"hours_active": 63, "activation": "MANUAL", "gnss_status": "NO FIX"},
        ),
        (
            [IN_FLIGHT, {159: f"{86399:017b} 1111111110 0100 01 00"}],
            {
                "fix_time": "23:59:59",
                "altitude_m": 15952,
                "trigger": "G-SWITCH OR DEFORMATION",
                "activation": "AUTOMATIC BY BEACON",
                "gnss_status": "2D",
                "battery_percent": (None, 33),
            },
        ),
        ([RETURN_LINK, {167: "011"}], {"return_link": ReturnLink(provider="BDS")}),
        ([{155: f"0011 {5:044b}"}], {"national_use": 5}),
        (
            [{155: "0100 010 00011 1 00 0000101 0010 1111111 0000" + "0" * 11}],
            {
                "two_way": TwoWay(
                    provider="GLONASS",
                    question_set=3,
                    acknowledged=True,
                    answers=((5, 2), (127, 0)),
                )
            },
        ),
        ([CANCELLATION, {201: "01"}], {"activation": "AUTOMATIC BY EXTERNAL MEANS"}),
    ],
)
def test_each_rotating_field(changes, values):
    assert decode(edited(*changes)).status == Status(homing="PRESENT", **values)


def sealed(data):
    bits = f"{data:0202b}"
    return f"{int(bits + parity(bits, GENERATOR), 2):063X}"


@given(st.integers(0, 2**202 - 1), st.sets(st.integers(1, 250), min_size=1, max_size=6))
def test_up_to_six_errors_are_corrected_but_only_on_request(data, wrong):
    received = flipped(sealed(data), wrong)
    beacon = decode(received, correct=True)
    assert beacon.corrected_bits == tuple(sorted(wrong))
    assert replace(beacon, corrected_bits=()) == decode(f"{data:051X}")
    assert "BCH" in decode(received).faults[0]


@given(st.sets(st.integers(1, 250), min_size=7, max_size=12))
def test_more_errors_are_refused_or_lead_to_another_whole_word(wrong):
    received = flipped(EXAMPLE + EXAMPLE_PARITY, wrong)
    beacon = decode(received, correct=True)
    if beacon.corrected_bits:
        mended = flipped(received, beacon.corrected_bits)
        assert len(beacon.corrected_bits) <= 6
        assert mended == sealed(int(mended[:51], 16))
    else:
        assert "BCH" in beacon.faults[0]


def test_an_error_beyond_the_shortened_length_is_not_corrected():
    rest = parity("1" + "0" * 204, GENERATOR)  # What an error in the term x^252 would leave.
    received = EXAMPLE + f"{int(EXAMPLE_PARITY, 16) ^ int(rest, 2):012X}"
    assert not decode(received, correct=True).valid


@given(st.sampled_from([15, 23, 51, 63]), st.randoms(use_true_random=True), st.booleans())
def test_no_bit_pattern_raises(digits, random, correct):
    noise = f"{random.getrandbits(4 * digits):0{digits}X}"
    # Most noise fails in the main field, which would leave the rotating fields unread.
    for text in (noise, edited({155: f"{random.getrandbits(48):048b}"})):
        beacon = decode(text, correct=correct)
        assert isinstance(beacon.identity, Identity)
        assert isinstance(beacon.status, Status)
        assert all(sentence.endswith(".") for sentence in (*beacon.faults, *beacon.notes))
        assert beacon.valid or (beacon.position, beacon.rotating_field) == (None, None)
