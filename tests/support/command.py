"""Runs the `mcc` command as a script would."""

import json
import subprocess
import sys

MCC = [sys.executable, "-m", "mcc"]
"""A real process, forked from one that has the product imported: see `forking`."""

FRESH_MCC = [sys.executable, "-mmcc"]
"""A new interpreter. For tests of imports, of start-up, and of what a hash seed could change."""

THEN_MCC = "\nimport mcc.__main__"


def mcc_after(code):
    """In place of `MCC`: its process runs this code first."""
    return [sys.executable, "-c", code + THEN_MCC]


def mcc(*arguments, stdin=None, fresh=False):
    command = [*(FRESH_MCC if fresh else MCC), *map(str, arguments)]
    return subprocess.run(command, input=stdin or "", capture_output=True, text=True, timeout=120)


def json_lines(result):
    return [json.loads(line) for line in result.stdout.splitlines()]
