"""Each second-generation row of A.001 Tables 4-6 and 4-7, on both sides."""

import pytest

from mcc.beacon import Status, decode
from tests.beacon.sgb_editing import (
    CANCELLATION,
    EXAMPLE,
    EXAMPLE_ID,
    IN_FLIGHT,
    RETURN_LINK,
    edited,
)

SEVEN_LETTERS = "111000" * 7
CALL_SIGN = {91: f"010 {SEVEN_LETTERS} 00"}
REGISTRATION = {91: f"011 {SEVEN_LETTERS} 00"}
ADDRESS = {91: "100" + "10" * 12 + "0" * 20}
OPERATOR = {91: "101 11000 10011 01110" + f"{1:012b}" + "1" * 17}
NO_LATITUDE = "1111111 000001111100000"
NO_LONGITUDE = "11111111 111110000011111"


@pytest.mark.parametrize(
    ("base", "first", "passing", "failing", "words"),
    [
        ({}, 31, f"{200:010b}", f"{199:010b}", "Country code 199"),
        ({}, 31, f"{780:010b}", f"{781:010b}", "Country code 781"),
        ({}, 45, f"{90 << 15:022b}", f"{(90 << 15) + 1:022b}", "latitude"),
        ({44: "1"}, 45, NO_LATITUDE, "1111111 000001111100001", "latitude"),
        ({67: "1"}, 68, f"{180 << 15:023b}", f"{(180 << 15) + 1:023b}", "longitude"),
        ({45: NO_LATITUDE}, 68, f"{0:023b}", f"{181 << 15:023b}", "longitude"),
        ({43: "1"}, 91, "111", "110", "110"),
        ({91: "111"}, 43, "1", "0", "bit 43"),
        (CALL_SIGN, 136, "00", "01", "136-137"),
        (CALL_SIGN, 130, "100100", "000000", "Baudot"),
        (REGISTRATION, 136, "00", "10", "136-137"),
        (REGISTRATION, 94, "011000", "111111", "Baudot"),
        (ADDRESS, 133, "00000", "00001", "133-137"),
        (ADDRESS, 118, "11000 10011 01110 0", "11000 10011 01110 1", "133-137"),
        (ADDRESS, 118, "10001 01011 11000", "10001 01011 00000", "Baudot"),
        (OPERATOR, 104, "11000", "11111", "Baudot"),
        (OPERATOR, 121, "0001", "1110", "124-137"),
        (OPERATOR, 137, "1", "0", "124-137"),
        *(({}, 138, "111", spare, spare) for spare in ("100", "101", "110")),
        *((CANCELLATION, bit, "0", "1", "141-154") for bit in (141, 154)),
        *((CANCELLATION, bit, "1", "0", "159-200") for bit in (159, 200)),
    ],
)
def test_table_4_6(base, first, passing, failing, words):
    assert decode(edited(base, {first: passing})).faults == ()
    beacon = decode(edited(base, {first: failing}))
    (fault,) = beacon.faults
    assert words in fault
    assert (beacon.position, beacon.rotating_field) == (None, None)
    assert (beacon.is_cancellation, beacon.is_incomplete_cancellation) == (False, False)


def test_a_country_code_in_range_must_also_be_allocated():
    assert decode(EXAMPLE, allocated={201}).valid
    assert not decode(EXAMPLE, allocated={202}).valid


@pytest.mark.parametrize(
    "change",
    [{1: "0" * 16}, {1: "1" * 16}, {141: "0" * 14}, {94: "1" * 44}, {91: "001" + "1" * 44}],
)
def test_what_the_table_does_not_check(change):
    beacon = decode(edited(change))
    assert (beacon.valid, beacon.is_incomplete_cancellation) == (True, False)


@pytest.mark.parametrize("flag", "01")
def test_the_default_positions_are_valid(flag):
    beacon = decode(edited({44: flag + NO_LATITUDE + flag + NO_LONGITUDE}))
    assert (beacon.valid, beacon.position) == (True, None)


def test_the_word_of_the_lut_makes_a_message_invalid():
    beacon = decode(edited(CANCELLATION), uncorrectable=True)
    assert (beacon.valid, beacon.hex_id, beacon.is_cancellation) == (False, EXAMPLE_ID, False)
    assert (beacon.position, beacon.rotating_field) == (None, None)


@pytest.mark.parametrize(
    ("base", "first", "passing", "failing"),
    [
        *(({}, 1, "0100", f"{spare:04b}") for spare in range(5, 15)),
        ({}, 40, "10", "11"),
        ({}, 42, "111", "110"),
        ({}, 45, "00", "11"),
        *(({}, bit, "0", "1") for bit in (47, 48)),
        (IN_FLIGHT, 5, f"{86399:017b}", f"{86400:017b}"),
        (IN_FLIGHT, 5, "1" * 17, "1" * 16 + "0"),
        (IN_FLIGHT, 32, "0001", "0000"),
        (IN_FLIGHT, 32, "0100", "0010"),
        (IN_FLIGHT, 32, "1000", "1001"),
        (IN_FLIGHT, 36, "00", "11"),
        (IN_FLIGHT, 39, "10", "01"),
        (IN_FLIGHT, 48, "0", "1"),
        (RETURN_LINK, 37, "10", "01"),
        (RETURN_LINK, 48, "0", "1"),
        (CANCELLATION, 47, "01", "00"),
        (CANCELLATION, 47, "10", "11"),
    ],
)
def test_table_4_7_by_its_own_bit_numbers(base, first, passing, failing):
    good, bad = (decode(edited(base, {154 + first: bits})) for bits in (passing, failing))
    assert good.rotating_field is not None
    assert (bad.valid, bad.position) == (True, good.position)
    assert (bad.rotating_field, bad.status) == (None, Status(homing="PRESENT"))
    assert (len(good.notes), len(bad.notes)) == (0, 1)
    cancels = base is CANCELLATION
    assert (good.is_cancellation, good.is_incomplete_cancellation) == (cancels, False)
    assert (bad.is_cancellation, bad.is_incomplete_cancellation) == (False, cancels)
