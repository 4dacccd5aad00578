from tests.support.command import json_lines, mcc
from tests.support.daemon import ALARMS_BUT_TIMING, RunningMcc, alerts, assert_promise_kept


def test_a_running_daemon_passes_and_is_not_disturbed(tmp_path):
    (message,) = alerts(1)
    with RunningMcc(tmp_path) as daemon:
        daemon.start()
        result = mcc("check", tmp_path, "--json")
        daemon.drop(message.name, message.text)
        daemon.wait_until_done(1)
    found = {line["check"]: line for line in json_lines(result) if line["passed"]}
    assert result.returncode == 0
    assert list(found) == ["configuration", "secrets", "formats", "map", "store", "link"]
    assert "stand-in" in found["map"]["text"]
    assert "in use" in found["store"]["text"]
    assert daemon.query(ALARMS_BUT_TIMING) == []
    assert_promise_kept([message], daemon.collect())


def test_each_failure_is_named_and_the_rest_is_still_checked(tmp_path):
    links = 'links.good.type = "spool"\nlinks.bad = {type = "spool", folder = "mcc.toml"}'
    (tmp_path / "mcc.toml").write_text(f'mcc = "FMCC"\n{links}')
    (tmp_path / "mcc.db").write_text("minutes of a meeting\n" * 99)
    result = mcc("check", tmp_path, "--json")
    verdicts = [(line["link"] or line["check"], line["passed"]) for line in json_lines(result)]
    assert result.returncode == 1
    assert verdicts[4:] == [("store", False), ("good", True), ("bad", False)]


def test_a_bad_setting_is_a_wrong_call(tmp_path):
    (tmp_path / "mcc.toml").write_text('mcc = "FMCC"\nmap.file = "gone.geojson"')
    result = mcc("check", tmp_path)
    assert result.returncode == 2
    assert result.stderr.startswith(f"mcc: {tmp_path / 'mcc.toml'}: map.file: ")
