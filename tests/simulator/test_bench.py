import subprocess
import sys
from pathlib import Path

from tests.support.command import json_lines


def bench(folder, *options):
    result = subprocess.run(
        [sys.executable, "-m", "bench", *options, "--folder", folder, "--json"],
        cwd=Path(__file__).parents[2],
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stderr
    assert list(folder.iterdir()) == []
    return json_lines(result)


def test_every_figure_is_measured_and_accounts_for_its_outputs(tmp_path):
    figures = {line["figure"]: line for line in bench(tmp_path, "--count", "100", "--rounds", "1")}
    assert list(figures) == ["relay", "decode", "core", "daemon"]
    assert figures["daemon"]["outputs"] == figures["core"]["outputs"] >= 100


def test_the_living_are_timed_beside_a_dead_destination(tmp_path):
    phases = bench(tmp_path, "dead-destination", "--backlog", "2000", "--samples", "40")
    assert [(each["phase"], each["queued"]) for each in phases] == [
        ("no backlog", 0),
        ("backlog", 2000),
        ("overdue", 2000),
    ]
    assert [each["copies_per_second"] > 0 for each in phases] == [False, False, True]
    for each in phases:
        assert each["samples"] >= 40
        assert 0 < each["median_ms"] <= each["p99_ms"]
        assert min(each["resident_mb"]) > 0
