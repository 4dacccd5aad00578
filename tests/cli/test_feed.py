from datetime import UTC, datetime, timedelta

import pytest

from sid_formats import Formats, parse_time
from tests.support.command import json_lines, mcc
from tests.support.daemon import RunningMcc
from tests.support.mosquitto import Mosquitto, free_port

FORMATS = Formats.load()


def feed(folder, *options):
    return mcc("feed", folder, "--rate", 0, "--json", *options)


def broker_link(port):
    return f'[links.spool]\ntype = "spool"\n[links.broker]\ntype = "mqtt"\nport = {port}\n'


def assert_each_gave_an_alert(daemon, result, count):
    assert result.returncode == 0, result.stderr
    daemon.wait(lambda: len(daemon.events("decided")) == count, "the decisions")
    alerted = {event["hex_id"] for event in daemon.events("decided") if event["sent"]}
    assert alerted == {line["hex_id"] for line in json_lines(result)}
    assert len(alerted) == count


def test_a_plain_folder_gets_current_messages_of_the_chosen_system(tmp_path):
    result = feed(tmp_path / "new", "--as", "usmcc", "--count", 30, "--system", "meo")
    now = datetime.now(UTC)
    files = list((tmp_path / "new").iterdir())
    assert {file.name for file in files} == {line["file"] for line in json_lines(result)}
    assert len(files) == 30
    for file in files:
        message = FORMATS.parse(file.read_text())
        assert message.sit in (141, 142, 145, 342, 345)
        assert message.header["destination"] == "3660"
        assert now - timedelta(hours=24) < parse_time(message.solutions[0]["time"], now) < now


def test_a_second_run_overwrites_nothing(tmp_path):
    for seed in (1, 2):
        assert feed(tmp_path, "--as", "FMCC", "--count", 10, "--seed", seed).returncode == 0
    assert len(list(tmp_path.glob("*.TXT"))) == 20


def test_the_rate_spaces_the_messages(tmp_path):
    mcc("feed", tmp_path, "--as", "FMCC", "--count", 5, "--rate", 2)
    times = [file.stat().st_mtime for file in tmp_path.iterdir()]
    assert max(times) - min(times) > 1


def test_it_feeds_a_daemon_through_its_spool(tmp_path):
    with RunningMcc(tmp_path) as daemon:
        daemon.start()
        assert_each_gave_an_alert(daemon, feed(tmp_path, "--count", 20, "--distinct"), 20)


def test_it_feeds_a_daemon_through_its_broker(tmp_path):
    with Mosquitto(tmp_path) as broker, RunningMcc(tmp_path, broker_link(broker.port)) as daemon:
        unheard = feed(tmp_path, "--link", "broker")
        assert unheard.returncode == 1
        assert "No matching subscribers (0 of 100 sent)" in unheard.stderr

        daemon.start()
        result = feed(tmp_path, "--link", "broker", "--count", 20, "--distinct")
        assert_each_gave_an_alert(daemon, result, 20)
        assert all(each["origin"].startswith("sit/FMCC/") for each in daemon.events("decided"))


def test_a_broker_that_is_down_is_named(tmp_path):
    port = free_port()
    RunningMcc(tmp_path, broker_link(port))
    result = feed(tmp_path, "--link", "broker")
    assert result.returncode == 1
    assert result.stderr.startswith(f"mcc: 127.0.0.1:{port}: ")


@pytest.mark.parametrize(
    ("is_daemon", "options", "problem"),
    [
        (False, [], "give --as MCC"),
        (False, ["--as", "NOMCC"], "mcc: expected one of AEMCC"),
        (False, ["--as", "FMCC", "--system", "heo"], "heo"),
        (True, ["--link", "radio"], "the links are spool"),
    ],
)
def test_a_wrong_call_sends_nothing(tmp_path, is_daemon, options, problem):
    if is_daemon:
        RunningMcc(tmp_path)
    result = feed(tmp_path, *options)
    assert result.returncode == 2
    assert problem in result.stderr
    assert not list(tmp_path.rglob("*.TXT"))
