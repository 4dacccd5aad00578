import json
from datetime import UTC, datetime

from tests.support.daemon import RunningMcc
from tests.support.desk import LUT, START, epirb, plain


def test_late_alerts_are_sent_with_one_alarm_and_their_lut_is_missed_after_a_restart(tmp_path):
    now = (datetime.now(UTC) - START).total_seconds() / 60
    with RunningMcc(tmp_path, "accounting.enabled = false") as daemon:
        daemon.start()
        for serial, age in enumerate([5, 40, 41]):
            daemon.drop(f"{serial}.TXT", plain(epirb(serial=serial), minutes=now - age))
        daemon.wait_until_done(3)
        daemon.wait(lambda: daemon.query("SELECT 1 FROM alarms"), "the timing alarm")
        saved = "SELECT value FROM shelves WHERE shelf = 'lut_silences'"
        ((value,),) = daemon.wait(lambda: daemon.query(saved), "the note of the LUT")
        assert list(json.loads(value)["luts"]) == [LUT]
        assert daemon.stop() == 0
        assert [to for to, _ in daemon.collect()] == ["SPOC-FR"] * 3

        (tmp_path / "mcc.toml").write_text('mcc = "FMCC"\nmonitoring.silent_minutes = 0.005')
        daemon.start()
        daemon.wait(lambda: len(daemon.events("alarm")), "the silence")
        (late, silent) = daemon.query("SELECT kind, text FROM alarms ORDER BY id")
    assert (late[0], silent[0]) == ("timing", "lut_silent")
    assert late[1].startswith("GEOSAR system timing")
    assert silent[1].startswith(f"LUT {LUT} has sent nothing")
