import json
import subprocess

import pytest

from tests.support.command import MCC, json_lines, mcc


def mccs_of(result):
    return [line["mccs"] for line in json_lines(result)]


@pytest.mark.parametrize(
    "arguments",
    [
        "geosort -33.45 -70.67 --json",
        "geosort --json --set map.buffer_km=1 -33.45 -70.67",
        "--json geosort -33.45,-70.67",
        "geosort --json -- -3.345e1 -70.67",
    ],
)
def test_negative_arguments(arguments):
    result = mcc(*arguments.split())
    (line,) = json_lines(result)
    assert result.returncode == 0
    assert (line["regions"], line["mccs"], line["stand_in"]) == (["CL"], ["CHMCC"], True)


@pytest.mark.parametrize("arguments", ["--jsno", "1 --jsno", "1 2 -x", "1", "1 2 3"])
def test_a_wrong_call(arguments):
    result = mcc("geosort", *arguments.split())
    assert (result.returncode, result.stdout) == (2, "")


def test_a_position_not_on_earth_is_refused():
    result = mcc("geosort", "--json", "-91", "0")
    assert (result.returncode, mccs_of(result)) == (1, [[]])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_lines_as_other_programs_save_them(encoding):
    text = ' 48.86 , 2.35\r\n\r\n  \r\n50,45;30,52\r"\N{MINUS SIGN}33.87","151.21"\n35.68\t139.69'
    command = [*MCC, "geosort", "--json"]
    result = subprocess.run(command, input=text.encode(encoding), capture_output=True)
    assert result.returncode == 0
    assert mccs_of(result) == [["FMCC"], ["CMC", "TRMCC"], ["AUMCC"], ["JAMCC"]]


def test_each_bad_line_gets_its_answer_and_the_rest_go_on():
    bad = ["nan,0", "0,inf", "91,0", "0,181", "48,86,2,35", "48,86 2,35", "48", "1_0,2", "33S,70W"]
    result = mcc("geosort", "--json", stdin="\n".join([*bad, "48.86,2.35"]))
    *refused, last = json_lines(result)
    assert (result.returncode, last["mccs"]) == (1, ["FMCC"])
    for text, line in zip(bad, refused, strict=True):
        assert (line["regions"], line["mccs"]) == ([], [])
        assert text in line["problem"]


def test_people_are_told_when_the_map_is_the_stand_in(tmp_path):
    geometry = {"type": "Polygon", "coordinates": [[[0, 45], [5, 45], [5, 50], [0, 50], [0, 45]]]}
    own = {"type": "Feature", "properties": {"region": "GB"}, "geometry": geometry}
    (tmp_path / "own.json").write_text(json.dumps(own))
    (tmp_path / "mcc.toml").write_text('[map]\nfile = "own.json"\nreplaces = "all"\n')
    assert "stand-in" in mcc("geosort", 48.86, 2.35).stdout
    result = mcc("geosort", 48.86, 2.35, "--config", tmp_path / "mcc.toml")
    assert result.stdout == "48.86, 2.35: region GB; SPOC GB; UKMCC\n"
