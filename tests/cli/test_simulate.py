import pytest

from tests.support.command import json_lines, mcc

SMALL = ("simulate", "--activations", "20", "--seed", "3")


def test_it_prints_a_summary_and_the_properties_and_shows_progress():
    result = mcc(*SMALL)
    assert result.returncode == 0
    assert result.stdout.startswith("20 activations, 33 MCCs")
    assert sum(line.startswith("pass") for line in result.stdout.splitlines()) == 7
    assert result.stderr.splitlines()[-1] == "20 of 20 activations checked"


def test_the_same_seed_gives_the_same_json():
    call = [*SMALL, "--repeat", "0", "--json"]
    (one,), (again,) = (json_lines(mcc(*call, fresh=fresh)) for fresh in (False, True))
    assert one == again
    assert (one["activations"], one["repeats"], one["passed"]) == (20, 0, True)


def test_a_failure_gives_status_1_and_names_an_activation():
    result = mcc(*SMALL, "--set", "rules.max_age_hours=0.001")
    assert result.returncode == 1
    assert "FAIL  the authority for the true position" in result.stdout
    assert "was sent no position" in result.stdout


def test_a_trace_by_number_or_id_follows_the_alerts_from_a_lut_to_an_authority():
    lines = json_lines(mcc(*SMALL, "--trace", "2", "--json"))
    beacon, first = lines[:2]
    assert (beacon["number"], first["event"], first["status"]) == (2, "hop", "Sw0")
    assert "LUT" in first["from"]
    assert {line["to"] for line in lines if line["event"] == "delivery"} >= {*beacon["authorities"]}
    text = mcc(*SMALL, "--trace", beacon["hex_id"].lower()).stdout
    assert text.startswith("Number 2: ")
    assert f"Sw0 + {first['input']} -> {first['action']}\n    {first['reason']}" in text


def test_each_failure_of_a_hard_run_is_found_again_by_its_trace():
    hard = ("--map-shift", "12", "--near-borders", "1", "--drift", "0.3", "--late", "0.5")
    call = (*SMALL, *hard, "--gross-errors", "0.1", "--set", "rules.max_age_hours=0.001", "--json")
    (run,) = json_lines(mcc(*call))
    located = run["properties"][0]
    assert len(located["failed"]) == located["failures"] > 5
    assert run["alarms"]["old_data"] >= located["failures"]
    failure = located["failed"][-1]
    lines = json_lines(mcc(*call, "--trace", str(failure["number"])))
    (traced,) = (line for line in lines if line.get("property") == located["property"])
    assert traced["breaches"][0]["detail"] == failure["detail"]


def test_it_counts_messages_by_family_and_the_damage_of_harsh_reception():
    (usual,), (harsh,) = (
        json_lines(mcc(*SMALL, "--json", *more)) for more in ((), ("--harsh-reception",))
    )
    families = usual["mcc_messages_by_family"]
    assert sum(families.values()) == usual["mcc_messages"]
    assert families["alert"] > families["nocr"] > 0
    assert harsh["damaged_messages"] > usual["damaged_messages"] == 0


@pytest.mark.parametrize(
    ("option", "value"),
    [
        ("--trace", "0"),
        ("--trace", "ABC"),
        ("--repeat", "2"),
        ("--delay", "nan"),
        ("--set", "x=1"),
        ("--map-shift", "101"),
        ("--near-borders", "-1"),
        ("--drift", "2"),
        ("--gross-errors", "nan"),
        ("--late", "2"),
    ],
)
def test_a_wrong_call_is_explained(option, value):
    result = mcc(*SMALL, option, value)
    assert (result.returncode, result.stdout) == (2, "")
    assert result.stderr.startswith("mcc: ")
