from tests.support.command import json_lines, mcc
from tests.support.daemon import RunningMcc, alerts


def test_an_import_waits_for_the_daemon_and_goes_in_before_the_alerts(tmp_path):
    (message,) = alerts(1)
    file = tmp_path / "register.csv"
    file.write_text(f"Hex ID;Owner\n1,23E+14;Owner B\n{message.hex_id};Société A\n", "cp1252")
    with RunningMcc(tmp_path) as daemon:
        ambiguous = mcc("register", "import", tmp_path, file)
        assert (ambiguous.returncode, "--encoding" in ambiguous.stderr) == (1, True)
        result = mcc("register", "import", tmp_path, file, "--encoding", "cp1252", "--json")
        bad, summary = json_lines(result)
        assert (result.returncode, bad["line"]) == (1, 2)
        assert summary == {"accepted": 1, "refused": 1, "queued": True}
        assert "OWNER: Société A" in mcc("register", "show", tmp_path, message.hex_id).stdout

        daemon.drop(message.name, message.text)
        daemon.start()
        daemon.wait_until_done(2)
    assert any(b"OWNER: SOCIETE A" in data for _, data in daemon.collect())
    assert "OWNER: Société A" in mcc("register", "show", tmp_path, message.hex_id).stdout


def test_a_long_register_goes_in_by_parts_and_an_entry_can_be_removed(tmp_path):
    file, last = tmp_path / "register.csv", "ADCD00800402499"
    file.write_text("Hex ID,Vessel\n" + "".join(f"ADCD008004{n:05},V{n}\n" for n in range(2500)))
    with RunningMcc(tmp_path) as daemon:
        daemon.start()
        assert mcc("register", "import", tmp_path, file).returncode == 0
        assert daemon.query("SELECT count(*) FROM shelves WHERE shelf = 'register'") == [(2500,)]
        assert daemon.query("SELECT count(*) > 10 FROM inbox") == [(1,)]
        shown = json_lines(mcc("register", "show", tmp_path, last.lower(), "--json"))
        assert shown == [{"hex_id": last, "origin": None, "lines": ["VESSEL: V2499"]}]
        assert mcc("register", "remove", tmp_path, last).returncode == 0
        assert mcc("register", "show", tmp_path, last).returncode == 1
