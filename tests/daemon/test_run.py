"""`mcc run` as a process, on the spool."""

import signal
import sqlite3
import subprocess
from contextlib import closing

import pytest

from tests.support.command import FRESH_MCC, mcc, mcc_after
from tests.support.daemon import RunningMcc, alerts, assert_promise_kept, wait_until


def test_bad_input_is_archived_with_its_reason_and_the_next_goes_through(tmp_path):
    damaged, good = alerts(2)
    corrupt = damaged.text.replace("/", "/?", 4).encode()
    junk = bytes(range(256))
    with RunningMcc(tmp_path, '[links.spool]\ntype = "spool"\nsettle_seconds = 0.05') as daemon:
        daemon.start(FRESH_MCC)
        daemon.drop("CORRUPT.TXT", corrupt)
        daemon.drop("JUNK.TXT", junk)
        (daemon.incoming / "FOLDER.TXT").mkdir()
        daemon.drop(good.name, good.text)
        daemon.wait_until_done(4)
        daemon.wait(lambda: not list(daemon.incoming.iterdir()), "an empty spool")
        assert daemon.stop(signal.SIGINT) == 0

    refused = daemon.query("SELECT origin, raw FROM inbox WHERE refusal != '' ORDER BY origin")
    assert refused == [("CORRUPT.TXT", corrupt), ("FOLDER.TXT", b""), ("JUNK.TXT", junk)]
    received = daemon.collect()
    assert_promise_kept([good], received)
    (decided,) = [event for event in daemon.events("decided") if event["hex_id"] == good.hex_id]
    assert (decided["status"], decided["origin"]) == ("Sw0", good.name)
    assert decided["cause"] == "news"
    assert all(decided[key] for key in ("input", "action", "reason"))
    assert sorted(sent["to"] for sent in decided["sent"]) == [to for to, _ in received]
    assert daemon.events("map_is_stand_in")[0]["level"] == "warning"


def test_sigkill_under_load_loses_nothing_and_numbers_nothing_twice(tmp_path):
    fed, received = alerts(1200), []
    with RunningMcc(tmp_path) as daemon:
        # Alternately just after a commit, and in the midst of delivery.
        marks = ["SELECT count(*) FROM inbox", "SELECT count(delivered_at) FROM outbox"]
        for round_ in range(4):
            for message in fed[round_ * 300 :][:300]:
                daemon.drop(message.name, message.text)
            sql = marks[round_ % 2]
            before = daemon.query(sql) if round_ else [(0,)]
            daemon.start()
            daemon.wait(lambda: daemon.query(sql) > before, "progress")  # noqa: B023
            daemon.stop(signal.SIGKILL)
            received += daemon.collect()
        daemon.start()
        daemon.wait_until_done(len(fed))
        daemon.wait(lambda: not list(daemon.incoming.iterdir()), "an empty spool")
    assert_promise_kept(fed, received + daemon.collect())
    assert not list(tmp_path.glob("spool/out/*/*.TMP"))


def test_sigterm_under_load_is_a_clean_stop(tmp_path):
    fed = alerts(400)
    with RunningMcc(tmp_path) as daemon:
        for message in fed:
            daemon.drop(message.name, message.text)
        daemon.start()
        daemon.wait(lambda: daemon.query("SELECT 1 FROM inbox"), "a commit")
        assert daemon.stop() == 0
    assert daemon.events("stopped")
    stored = {name for (name,) in daemon.query("SELECT origin FROM inbox")}
    left = {path.name for path in daemon.incoming.iterdir()}
    assert stored | left == {message.name for message in fed}


def test_a_dead_destination_delays_no_other_and_gets_everything_later(tmp_path):
    fed = alerts(60)
    blocked = tmp_path / "spool" / "out" / "SPOC-FR"
    with RunningMcc(tmp_path) as daemon:
        blocked.parent.mkdir()
        blocked.touch()
        for message in fed:
            daemon.drop(message.name, message.text)
        daemon.start()
        waiting = "SELECT DISTINCT destination FROM outbox WHERE delivered_at IS NULL"
        daemon.wait(lambda: daemon.query(waiting) == [("SPOC-FR",)], "the others' deliveries")
        alarms = "SELECT text FROM alarms WHERE kind = 'delivery_failed'"
        daemon.wait(lambda: daemon.query(alarms), "the alarm")
        blocked.unlink()
        daemon.wait_until_done(len(fed))
    [(alarm,)] = daemon.query(alarms)
    assert "SPOC-FR" in alarm
    assert_promise_kept(fed, daemon.collect())


def test_nothing_is_acknowledged_while_the_store_cannot_commit(tmp_path):
    (message,) = alerts(1)
    with RunningMcc(tmp_path) as daemon:
        daemon.start()
        with closing(sqlite3.connect(tmp_path / "mcc.db")) as other:
            other.execute("BEGIN IMMEDIATE")
            daemon.drop(message.name, message.text)
            daemon.wait(lambda: daemon.events("store_unavailable"), "the failure")
            assert (daemon.incoming / message.name).exists()
            assert daemon.collect() == daemon.events("decided") == []
        daemon.wait_until_done(1)
    assert_promise_kept([message], daemon.collect())
    assert ("store_unavailable",) in daemon.query("SELECT kind FROM alarms")


def test_a_second_daemon_refuses_to_start_and_the_first_goes_on(tmp_path):
    (message,) = alerts(1)
    with RunningMcc(tmp_path) as daemon:
        daemon.start()
        second = mcc("run", tmp_path)
        assert second.returncode == 1
        assert f"another daemon is already running (pid {daemon.process.pid})" in second.stderr
        daemon.drop(message.name, message.text)
        daemon.wait_until_done(1)


def test_a_task_that_dies_ends_the_daemon(tmp_path):
    broken = (
        "from mcc.daemon.delivery.send_and_retry import DeliveryLoop\n"
        "DeliveryLoop._deliver_page = lambda self: 1 / 0"
    )
    (message,) = alerts(1)
    with RunningMcc(tmp_path) as daemon:
        daemon.start(mcc_after(broken))
        daemon.drop(message.name, message.text)
        assert daemon.process.wait(60) == 1
    assert "ZeroDivisionError" in daemon.events("task_died")[0]["exception"]


def test_a_log_that_nobody_reads_holds_up_no_alert(tmp_path):
    fed = alerts(600)
    with RunningMcc(tmp_path) as daemon:
        for message in fed:
            daemon.drop(message.name, message.text)
        daemon.process = subprocess.Popen(daemon.command_line(), stderr=subprocess.PIPE)
        with daemon.process.stderr:
            wait_until(lambda: not list(daemon.incoming.iterdir()), "an empty spool")
    assert daemon.query("SELECT count(*) FROM inbox") == [(600,)]


@pytest.mark.parametrize(
    ("settings", "key"),
    [
        ('[links.broker]\ntype = "mqtt"\nport = 70000', "links.broker.port"),
        ('[links.broker]\ntype = "pigeon"', "links.broker"),
        ('[destinations.UKMCC]\nlinks = ["broker"]', "destinations.UKMCC.links"),
    ],
)
def test_a_bad_setting_is_named_with_its_file_and_key(tmp_path, settings, key):
    (tmp_path / "mcc.toml").write_text(f'mcc = "FMCC"\n{settings}')
    result = mcc("run", tmp_path)
    assert result.returncode == 2
    assert result.stderr.startswith(f"mcc: {tmp_path / 'mcc.toml'}: {key}: ")
    assert len(result.stderr.splitlines()) == 1
