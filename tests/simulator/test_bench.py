import subprocess
import sys
from pathlib import Path

from tests.support.command import json_lines


def test_every_figure_is_measured_and_accounts_for_its_outputs(tmp_path):
    options = ["--count", "100", "--rounds", "1", "--folder", tmp_path, "--json"]
    result = subprocess.run(
        [sys.executable, "-m", "bench", *options],
        cwd=Path(__file__).parents[2],
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stderr
    figures = {line["figure"]: line for line in json_lines(result)}
    assert list(figures) == ["relay", "decode", "core", "daemon"]
    assert figures["daemon"]["outputs"] == figures["core"]["outputs"] >= 100
    assert list(tmp_path.iterdir()) == []
