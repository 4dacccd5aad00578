import json
import os
import re
import signal
import subprocess

import httpx
import pytest

from tests.support.command import MCC, json_lines, mcc
from tests.support.daemon import wait_until


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    return tmp_path


@pytest.fixture
def under_way(scratch):
    """A demo whose daemon is ready, and that daemon's process ID."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*MCC, "demo"], **pipes, start_new_session=True) as demo:
        ready = next(filter(None, (re.search(r"as process (\d+)", line) for line in demo.stdout)))
        yield demo, int(ready[1])
        demo.terminate()


def assert_nothing_is_left(scratch, pid):
    assert list(scratch.iterdir()) == []
    with pytest.raises(ProcessLookupError):
        os.kill(pid, 0)


def test_it_tells_the_story_and_shows_a_sit_185(scratch):
    result = mcc("demo", "--fast")
    assert (result.returncode, result.stderr) == (0, "")
    titles = re.findall(r"^\d\. (\w+)$", result.stdout, re.MULTILINE)
    assert titles == ["UNLOCATED", "LOCATED", "CONFIRMED", "REDUNDANT", "FORWARDED"]
    for words in ("stand-in", "/185/", "POSITION CONFIRMED ALERT", "SIT 147 to NMCC"):
        assert words in result.stdout
    assert_nothing_is_left(scratch, int(re.search(r"as process (\d+)", result.stdout)[1]))


def test_json_gives_the_words_of_table_4_10(scratch):
    lines = json_lines(mcc("demo", "--json"))
    assert [(line["input"], line["status"], line["action"]) for line in lines] == [
        ("I1", "Sw0", "Aw1"),
        ("I2", "Sw1", "Aw2"),
        ("I2", "Sw2", "Aw5"),
        ("I1", "Sw5", "Ct0"),
        ("I7", "Sw0", "Aw7"),
    ]


@pytest.mark.parametrize(
    ("send", "number"),
    [(os.killpg, signal.SIGINT), (os.kill, signal.SIGINT), (os.kill, signal.SIGTERM)],
    ids=["Ctrl-C", "SIGINT", "SIGTERM"],
)
def test_it_cleans_up_when_interrupted(under_way, scratch, send, number):
    demo, daemon = under_way
    send(demo.pid, number)
    _, errors = demo.communicate(timeout=60)
    assert demo.returncode != 0
    assert "Traceback" not in errors
    assert_nothing_is_left(scratch, daemon)


def test_it_fails_if_the_daemon_dies(under_way, scratch):
    demo, daemon = under_way
    os.kill(daemon, signal.SIGKILL)
    _, errors = demo.communicate(timeout=60)
    assert demo.returncode == 1
    assert "the demo failed: the daemon ended" in errors
    assert_nothing_is_left(scratch, daemon)


def test_with_stay_the_console_opens_once_and_alerts_keep_coming(scratch):
    call = [*MCC, "demo", "--stay", "--json"]
    with subprocess.Popen(call, stdout=subprocess.PIPE, text=True) as demo:
        try:
            told = next(line for line in map(json.loads, demo.stdout) if "console" in line)
            with httpx.Client(base_url=told["console"], timeout=60) as browser:
                assert browser.get("/api/sites").status_code == 401
                assert browser.get(told["sign_in"]).headers["location"] == "/"
                wait_until(lambda: len(browser.get("/api/sites").json()["sites"]) > 5, "sites")
            assert "expired" in httpx.get(told["sign_in"]).headers["location"]
        finally:
            demo.terminate()
    assert list(scratch.iterdir()) == []
