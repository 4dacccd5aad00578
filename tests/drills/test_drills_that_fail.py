"""A drill must fail when something is wrong."""

import os
import re
import signal
import threading

from mcc.drills.alert_traffic import FRANCE
from mcc.drills.pair import start_pair
from mcc.drills.running import run
from mcc.drills.stage import StepError
from tests.drills.test_drills import need_mosquitto, need_postgres, working_in
from tests.support.command import mcc


def test_what_the_broker_loses_fails_the_drill_if_nobody_retransmits():
    need_mosquitto()
    result = mcc("drill", "broker-loss", "--set", "accounting.answer=false")
    assert result.returncode == 1
    assert result.stdout.endswith("FAILED\n")
    assert "Timeline, in UTC" in result.stdout
    assert re.search(r"^\d\d:\d\d:\d\d\.\d{3}  SPMCC  Alarm gap: ", result.stdout, re.MULTILINE)
    assert int(re.search(r"Lost +(\d+)", result.stdout)[1]) > 0
    assert "SPOC-ES never heard of beacon" in result.stdout


def test_a_slow_takeover_fails_the_standby_drill_though_nothing_is_lost():
    need_postgres()
    result = mcc("drill", "standby", "--set", "store.lease_seconds=9")
    assert (result.returncode, result.stderr) == (1, "")
    assert re.search(r"Lost +0\n", result.stdout)
    assert "The outage had to be under 5 s" in result.stdout


def test_a_drill_that_is_broken_off_leaves_no_frozen_daemon_and_no_database():
    need_postgres()
    folders = []

    def script(stage):
        primary = stage.postgres()
        folders.extend([stage.folder, primary.folder, stage.standby_of(primary).folder])
        start_pair(stage, primary).leader.freeze()
        raise StepError("enough")

    assert run(script).problem == "enough"
    assert [(each.exists(), working_in(each)) for each in folders] == [(False, {})] * 3


def test_one_file_taken_on_its_way_fails_the_drill():
    stolen = []

    def script(stage):
        daemon = stage.daemon("FMCC")
        daemon.wait_for_event("ready")
        stage.feed(daemon, FRANCE)
        file = daemon.out_folder / "SPOC-FR" / "FMCC_SPOC-FR_00007.TXT"
        stage.wait_for("the seventh alert", file.exists)
        stolen.append(file.read_text())
        file.unlink()
        stage.receive_files(daemon.out_folder)

    result = run(script)
    assert (result.passed, result.problem) == (False, None)
    assert (result.counts.lost, result.counts.duplicated) == (1, 0)
    assert f"HEX ID {result.lost[0].hex_id}" in stolen[0]


def test_alerts_that_wait_for_a_slow_daemon_are_not_counted_as_lost(monkeypatch):
    def script(stage):
        daemon = stage.daemon("FMCC")
        daemon.wait_for_event("ready")
        stage.receive_files(daemon.out_folder)
        daemon.freeze()
        stage.feed(daemon, FRANCE, per_second=200)
        stage.feed_until(200)
        threading.Timer(6, daemon.thaw).start()

    monkeypatch.setattr("mcc.drills.stage.SILENCE_SECONDS", 4)
    result = run(script)
    assert (result.counts.lost, result.problem) == (0, None)


def test_a_daemon_that_forgets_its_numbers_fails_the_drill():
    def script(stage):
        daemon = stage.daemon("FMCC")
        daemon.wait_for_event("ready")
        stage.receive_files(daemon.out_folder)
        stage.feed(daemon, FRANCE)
        stage.wait_for_alerts(10)
        daemon.stop()
        for file in daemon.folder.glob("mcc.db*"):
            file.unlink()
        daemon.start()
        daemon.wait_for_event("ready")

    result = run(script)
    assert (result.passed, result.problem) == (False, None)
    assert result.counts.duplicated >= 10


def test_a_daemon_that_ends_by_itself_breaks_the_drill_off():
    def script(stage):
        daemon = stage.daemon("FMCC")
        daemon.wait_for_event("ready")
        stage.feed(daemon, FRANCE)
        os.kill(daemon.pid, signal.SIGKILL)

    result = run(script)
    assert not result.passed
    assert "FMCC ended with status -9" in result.problem
