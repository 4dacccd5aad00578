"""A.001 Table 4-6 and 4.2.1.1.4, each row from both sides."""

import pytest

from mcc.beacon import decode
from tests.beacon import examples as ex
from tests.beacon.bit_editing import edited, flipped

UNASSIGNED = "000000"
LETTER_A = "111000"
FIXED_BITS = ("0010", "0011", "0100", "0101", "0110", "0111", "1100")
ABC = "11000 10011 01110"
NO_OFFSETS = "1 00000 0000" * 2

# The message, a change that leaves it valid, one that does not, and words of the fault.
ROWS = [
    (ex.STANDARD, {27: f"{200:010b}"}, {27: f"{199:010b}"}, "Country code 199"),
    (ex.STANDARD, {27: f"{780:010b}"}, {27: f"{781:010b}"}, "Country code 781"),
    (ex.SERIAL, {37: "100"}, {37: "101"}, "bits 37-39"),
    (ex.SERIAL, {40: "100"}, {40: "101"}, "bits 40-42"),
    (ex.SERIAL, {40: "110"}, {40: "111"}, "bits 40-42"),
    (ex.STANDARD, {25: "1"}, {25: "0"}, "short location"),
    (ex.NATIONAL, {25: "1"}, {25: "0"}, "short location"),
    (ex.SHIP_SECURITY, {61: "0000"}, {61: "0001"}, "Bits 61-64"),
    (ex.SHIP_SECURITY, {37: "0010", 61: "1000"}, {61: "1000"}, "Bits 61-64"),
    (ex.RLS, {43: f"{1:010b}"}, {43: f"{0:010b}"}, "bits 43-52"),
    (ex.RLS, {43: f"1111{999999:020b}"}, {43: f"{0:010b}"}, "bits 43-52"),
    (ex.MARITIME, {82: "00"}, {82: "01"}, "Bits 82-83"),
    (ex.RADIO_CALL_SIGN, {82: "00"}, {82: "10"}, "Bits 82-83"),
    (ex.STANDARD, {37: "0010"}, {37: "0000"}, "bits 37-40"),
    (ex.STANDARD, {37: "0011"}, {37: "0001"}, "bits 37-40"),
    *(
        (edited(ex.STANDARD, {37: code, 41: ABC}), {107: "1101"}, {107: bad}, "Bits 107-110")
        for code in FIXED_BITS
        for bad in ("0101", "1001", "1111", "1100")
    ),
    (ex.MARITIME, {70: LETTER_A}, {70: UNASSIGNED}, "Baudot code in bits 40-75"),
    (ex.MARITIME, {76: LETTER_A}, {76: UNASSIGNED}, "Baudot code in bits 76-81"),
    (ex.RADIO_CALL_SIGN, {58: LETTER_A}, {58: UNASSIGNED}, "Baudot code in bits 40-63"),
    (ex.RADIO_CALL_SIGN, {76: LETTER_A}, {76: "111111"}, "Baudot code in bits 76-81"),
    (ex.AVIATION, {76: LETTER_A}, {76: UNASSIGNED}, "Baudot code in bits 40-81"),
    (ex.SERIAL_OPERATOR, {44: LETTER_A}, {44: UNASSIGNED}, "Baudot code in bits 44-61"),
    (ex.STANDARD_OPERATOR, {51: "11000"}, {51: "00000"}, "Baudot code in bits 41-55"),
    (ex.ELT_DT, {41: "01" + ABC}, {41: "01" + ABC, 48: "11111"}, "Baudot code in bits 43-57"),
    (ex.ELT_DT, {113: "00 000" + ABC}, {113: "00 000 00010"}, "Baudot code in bits 118-132"),
    (ex.RADIO_CALL_SIGN, {72: "1010"}, {72: "1011"}, "decimal code in bits 64-75"),
    (ex.RADIO_CALL_SIGN, {64: "1001"}, {64: "1111"}, "decimal code in bits 64-75"),
    (edited(ex.STANDARD, {113: NO_OFFSETS}), {66: f"{360:09b}"}, {66: f"{361:09b}"}, "latitude"),
    (edited(ex.STANDARD, {113: NO_OFFSETS}), {76: f"{720:010b}"}, {76: f"{721:010b}"}, "longitude"),
    (edited(ex.STANDARD, {66: f"{360:09b}"}), {113: "0 00000 0001"}, {113: "1 00000 0001"}, "lat"),
    (edited(ex.STANDARD, {66: f"{361:09b}"}), {113: "0 01111 0000"}, {113: "0 01110 1110"}, "lat"),
    (edited(ex.STANDARD, {65: "0 111111111"}), {76: f"{720:010b}"}, {76: f"{900:010b}"}, "90"),
    (ex.NATIONAL, {60: f"{89:07b}"}, {60: f"{91:07b}"}, "latitude"),
    (ex.NATIONAL, {73: f"{179:08b}"}, {73: f"{181:08b}"}, "longitude"),
    (ex.RLS, {68: f"{179:08b}"}, {68: f"{182:08b}"}, "latitude"),
    (ex.ELT_DT, {77: f"{359:09b}"}, {77: f"{362:09b}"}, "longitude"),
    (ex.SERIAL, {109: f"{90:07b} 0000"}, {109: f"{90:07b} 0001"}, "latitude"),
    (ex.SERIAL, {121: f"{180:08b} 0000"}, {121: f"{180:08b} 0001"}, "longitude"),
    (ex.ELT_DT, {41: "10"}, {41: "11"}, "bits 41-42"),
    (ex.ELT_DT, {107: "10"}, {107: "11"}, "bits 107-108"),
    (ex.ELT_DT, {113: "00 000" + ABC}, {113: "00 001" + ABC}, "bits 115-117"),
    (ex.CANCELLATION, {}, {67: "0 00000001", 76: "0 000000001"}, "bits 115-117"),
    (ex.CANCELLATION, {}, {132: "1"}, "bits 115-117"),
]


@pytest.mark.parametrize(("message", "harmless", "fatal", "words"), ROWS)
def test_row(message, harmless, fatal, words):
    assert decode(edited(message, harmless)).faults == ()
    beacon = decode(edited(message, fatal))
    assert not beacon.valid
    assert words in " ".join(beacon.faults)
    assert beacon.position is None


def test_a_country_code_must_be_allocated():
    assert decode(ex.STANDARD, allocated={366}).valid
    assert decode(ex.STANDARD, allocated={227}).faults == ("Country code 366 is not allocated.",)
    assert not decode(ex.STANDARD, allocated=()).valid


@pytest.mark.parametrize("first_character", ["101110", "111000"])
def test_the_serial_type_row_spares_other_user_protocols(first_character):
    for message in (ex.MARITIME, ex.RADIO_CALL_SIGN, ex.AVIATION):
        assert decode(edited(message, {40: first_character})).valid


@pytest.mark.parametrize("fill", "01")
@pytest.mark.parametrize("code", ["111", "100", "000"])
def test_test_national_and_orbitography_bits_are_free(code, fill):
    assert decode(edited(ex.SERIAL, {37: code, 40: fill * 46, 107: fill * 26})).valid


@pytest.mark.parametrize("code", ["1110", "1000", "1111"])
def test_bits_107_to_110_are_checked_only_for_the_listed_protocols(code):
    message = ex.STANDARD if code == "1110" else ex.NATIONAL
    assert decode(edited(message, {37: code, 107: "0000"})).valid


def test_supplementary_data_is_checked_even_when_bch2_fails():
    assert decode(flipped(ex.STANDARD, 111)).valid
    assert decode(flipped(ex.STANDARD, 107)).faults == ("Bits 107-110 are 0101, not 1101.",)


@pytest.mark.parametrize("change", [{107: "11"}, {113: "00 111"}])
def test_other_pdf2_checks_need_bch2(change):
    assert decode(flipped(edited(ex.ELT_DT, change), 144)).valid


@pytest.mark.parametrize("fill", "01")
@pytest.mark.parametrize("identity_type", ["00", "01", "10"])
def test_a_test_coded_elt_dt_is_valid_whatever_its_identity_type(identity_type, fill):
    beacon = decode(edited(ex.ELT_DT, {41: identity_type + fill * 24}))
    assert (beacon.valid, beacon.is_test, beacon.kind) == (True, True, "ELT(DT)")


@pytest.mark.parametrize("bit", range(25, 107))
def test_any_error_in_the_first_field_is_fatal(bit):
    (fault,) = decode(flipped(ex.STANDARD, bit)).faults
    assert "BCH-1" in fault


def test_an_invalid_message_is_matched_with_nothing_defaulted():
    beacon = decode("96EA0000D8894D7CAD91F79F3C0010")  # A.003 test 3, latitude 98
    assert (beacon.hex_id, beacon.defaulted_id) == ("2DD40001B1129AF", "2DD40001BF81FE0")


@pytest.mark.parametrize(
    ("message", "change", "coarse"),
    [
        (ex.STANDARD, {114: "11111"}, (39, -76.75)),
        (ex.STANDARD, {129: "1111"}, (39, -76.75)),
        (ex.STANDARD, {113: "1 00000 1111" * 2}, (39, -76.75)),
        (ex.NATIONAL, {110: "0"}, (36 + 46 / 60, 3 + 4 / 60)),
        (ex.RLS, {120: "1111"}, (28, 0)),
        (ex.ELT_DT, {113: "00 000" + ABC}, (43, 1.5)),
    ],
)
def test_unusable_offsets_leave_the_coarse_position(message, change, coarse):
    position = decode(edited(message, change)).position
    assert (position.latitude, position.longitude) == position.coarse == pytest.approx(coarse)
    assert not position.refined


@pytest.mark.parametrize("change", [{109: f"{91:07b}"}, {116: "1111"}, {121: f"{181:08b}"}])
def test_a_user_location_out_of_range_costs_only_the_position(change):
    beacon = decode(edited(ex.SERIAL, change))
    assert (beacon.valid, beacon.position) == (True, None)


@pytest.mark.parametrize(
    ("message", "valid"),
    [
        ("96E9B93089C14CDE5215B7FFFFFFFF", False),  # 2: longitude
        ("56E30E1A4324920310DBC0FFFFFFFF", False),  # 4: BCH-1
        ("8E3400000027299DBB3D36FFFFFFFF", True),  # 10: PDF-2 not confirmed
        ("0E360000007FDFFE20FAF600000000", False),  # 13: short location
        ("8E360000007FDFFDD859D6FFFFFFFF", False),  # 14: bit 107
        ("D6E10E1A4324920458B9D555555555", True),  # 17: orbitography
        ("BFC0270F000002CA2F4015FFFFFFFF", False),  # 22: BCH-1
    ],
)
def test_system_test_messages(message, valid):
    assert decode(message).valid == valid
