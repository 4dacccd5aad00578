import json
import subprocess

import pytest

from tests.beacon.sgb_editing import EXAMPLE, EXAMPLE_ID, EXAMPLE_PARITY, edited, flipped
from tests.support.command import MCC, json_lines, mcc

EPIRB = "96E200000027299899463701261BF1"
RLS = "8E0D0990014710021963C85C7009F5"
IDS = ["2DC4000000FFBFF", "1C1A132002BFDFF"]


def test_arguments_are_decoded():
    result = mcc("decode", "--json", EPIRB, RLS)
    epirb, rls = json_lines(result)
    assert result.returncode == 0
    assert [epirb["hex_id"], rls["hex_id"]] == IDS
    assert (epirb["input"], epirb["valid"], epirb["problems"]) == (EPIRB, True, [])
    assert (epirb["country_code"], epirb["mmsi"]) == (366, "366000000")
    assert (epirb["latitude"], epirb["longitude"]) == pytest.approx((38.9956, -76.8511), abs=1e-4)
    assert (rls["protocol"], rls["tac"], rls["serial"]) == ("RLS location", 2153, 5)
    assert rls["return_link"]["provider"] == "GALILEO"


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_standard_input_as_people_save_it(encoding, mark):
    text = f"{mark}0x{EPIRB.lower()}\r\n\r\n \t\r\n {RLS[:5]} {RLS[5:10]}\u00a0{RLS[10:]}"
    result = subprocess.run(
        [*MCC, "decode", "--json"], input=text.encode(encoding), capture_output=True, check=True
    )
    assert [json.loads(line)["hex_id"] for line in result.stdout.splitlines()] == IDS


def test_every_input_gets_one_line_with_the_same_keys():
    lines = [b"hello", b"caf\xe9", b"ABC", b"0" * 50, EPIRB.encode()]
    for options in (["--json"], []):
        result = subprocess.run(
            [*MCC, "decode", *options], input=b"\n".join(lines), capture_output=True
        )
        assert (result.returncode, len(result.stdout.splitlines())) == (1, len(lines))
        if options:
            *bad, good = json_lines(result)
    assert good["valid"]
    for report in bad:
        assert list(report) == list(good)
        assert (report["valid"], report["hex_id"], len(report["problems"])) == (False, None, 1)


def test_notes_leave_a_message_valid():
    two_errors = "8E361100007FDFFDD859F683E0F00E"  # A.003 test 11: bits 44 and 48
    result = mcc("decode", "--json", two_errors, EPIRB[:22] + "F" * 8, "FFFED0" + EPIRB)
    corrected, unconfirmed, self_test = json_lines(result)
    assert result.returncode == 0
    assert corrected["hex_id"] == "1C6C000000FFBFF"
    assert corrected["problems"] == ["Bits corrected: 44, 48."]
    assert "BCH-2" in unconfirmed["problems"][0]
    assert (unconfirmed["latitude"], unconfirmed["longitude"]) == (39, -76.75)
    assert "self-test" in self_test["problems"][0]


def test_an_invalid_message_shows_both_ids_and_no_position():
    result = mcc("decode", "--json", "96EA0000D8894D7CAD91F79F3C0010")  # A.003 test 3
    (report,) = json_lines(result)
    assert (result.returncode, report["valid"], report["latitude"]) == (1, False, None)
    assert (report["hex_id"], report["match_id"]) == ("2DD40001BF81FE0", "2DD40001B1129AF")


def test_a_country_code_in_range_must_also_be_allocated():
    (report,) = json_lines(mcc("decode", "--json", "B20D00800440401"))
    assert report["problems"] == ["Country code 400 is not allocated."]


def test_the_line_for_people():
    line = mcc("decode", EPIRB).stdout
    assert line.startswith("2DC4000000FFBFF  valid  EPIRB")
    assert "38.9956 N 76.8511 W" in line


def test_second_generation_forms():
    damaged = flipped(EXAMPLE + EXAMPLE_PARITY, [1, 50, 100, 150, 200, 250])
    result = mcc("decode", "--json", EXAMPLE, damaged, EXAMPLE_ID, EXAMPLE_ID[:15], EPIRB)
    message, corrected, whole_id, short_id, first = json_lines(result)
    assert result.returncode == 0
    for report in (message, corrected, whole_id, short_id):
        assert list(report) == list(first)
        assert (report["generation"], report["tac"], report["serial"]) == (2, 230, 573)
        assert report["short_id"] == "9934039823D0000"
    for report in (message, corrected):
        assert (report["hex_id"], report["rotating_field"]) == (EXAMPLE_ID, 0)
        assert (report["altitude_m"], report["battery_percent"]) == (432, [75, 100])
    assert corrected["problems"] == ["Bits corrected: 1, 50, 100, 150, 200, 250."]


def test_rotating_fields_for_people():
    two_way = edited({155: "0100 001 00011 0 00 0000101 0010" + "0" * 22})
    result = mcc("decode", EXAMPLE, two_way, edited({155: "0101"}))
    general, answer, spare = result.stdout.splitlines()
    assert result.returncode == 0
    assert "altitude 432 m; battery above 75 up to 100 percent" in general
    assert "GALILEO, question set 3, question 5 answer 2" in answer
    assert "Rotating field 5 is spare" in spare
