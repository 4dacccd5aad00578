"""A.003 Annex I. The expected results are the standard's tables."""

from collections import Counter

from tests.support.command import json_lines, mcc


def test_every_cell_passes():
    result = mcc("system-test", "--json")
    checks = json_lines(result)
    assert [check for check in checks if not check["passed"]] == []
    counts = Counter(check["table"] for check in checks)
    assert counts == {"destinations": 31 * 25, "leolut": 31 * 25, "geolut": 31 * 21}
    assert result.returncode == 0

    # Tests 6 and 13 are conflicts, which go to previous recipients too. No other adds any.
    extra = {
        check["test"]
        for check in checks
        if check["table"] == "destinations" and check["actual"] != check["expected"]
    }
    assert extra == {6, 13}


def test_a_wrong_rule_fails_it():
    result = mcc("system-test", "--as", "FMCC", "--set", "rules.check_encoded_footprint=false")
    assert "FAIL FMCC test 23: Aw4 126, not Aw2 125" in result.stdout
    assert result.returncode == 1
