"""Runs the `mcc` command as a script would."""

import json
import subprocess
import sys

MCC = [sys.executable, "-m", "mcc"]


def mcc(*arguments, stdin=None):
    command = [*MCC, *map(str, arguments)]
    return subprocess.run(command, input=stdin or "", capture_output=True, text=True, timeout=120)


def json_lines(result):
    return [json.loads(line) for line in result.stdout.splitlines()]
